// Package figures holds the benchmark that measures every figure in
// docs/performance.md and draws their chart. It uses the bfcpu binary as a user
// would, and checks every output. make bench runs it.
package figures
