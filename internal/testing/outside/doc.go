// Package outside has only tests. They look at bfcpu as another module does.
package outside
