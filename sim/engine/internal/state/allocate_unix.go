//go:build unix

package state

import "syscall"

// allocate returns zeroed bytes. Large blocks come straight from the kernel,
// which supplies pages as they are touched; Go's allocator may clear them all.
func allocate(size int) (block []byte, release func(), err error) {
	if size <= 4<<20 {
		return make([]byte, size), nil, nil
	}
	block, err = syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	// Unmapping a whole mapping cannot fail.
	return block, func() { _ = syscall.Munmap(block) }, err
}
