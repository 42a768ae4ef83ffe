//go:build !unix

package state

// allocate returns zeroed bytes.
func allocate(size int) (block []byte, release func(), err error) {
	return make([]byte, size), nil, nil
}
