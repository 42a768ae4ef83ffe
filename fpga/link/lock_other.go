//go:build !unix

package link

// lock has nothing to do where opening a port already excludes everyone else.
func lock(string) (unlock func(), err error) { return func() {}, nil }
