package state

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

const (
	// PageShift turns an address into the number of its page. Pages are the
	// unit in which RAMs are saved, restored and known to be unwritten.
	PageShift = 12
	pageWords = 1 << PageShift
	// smallPages is the size up to which it is cheaper to look at every page
	// for a snapshot than to mark one on every write.
	smallPages = 64
)

// RAM is the content of one memory: Depth words of WordBytes each, from Base up.
type RAM struct {
	*rtl.RAM
	WordBytes int // At least BytesFor(Width).
	Base      uint32
	// Marks is the address of a byte for each page. While it is zero, the page is as at power-on.
	Marks uint32

	words, marks []byte
}

// BytesFor is the least of 1, 2, 4 and 8 bytes that holds that many bits.
func BytesFor(width int) int { return 1 << bits.Len(uint(width-1)/8) }

// newRAMs chooses the size of each memory's words. Small memories that are
// read at one address get one size, so that compiled code checks the address once.
func newRAMs(n *rtl.Netlist) []RAM {
	rams := make([]RAM, len(n.RAMs))
	for i := range rams {
		rams[i] = RAM{RAM: &n.RAMs[i], WordBytes: BytesFor(n.RAMs[i].Width)}
	}
	together := map[rtl.NodeID][]*RAM{}
	for _, node := range n.Nodes {
		if node.Op != rtl.OpRead || rams[node.Value].NeedsMarks() {
			continue
		}
		addr, ram := node.Args[0], &rams[node.Value]
		for _, other := range together[addr] {
			size := max(ram.WordBytes, other.WordBytes)
			ram.WordBytes, other.WordBytes = size, size
		}
		together[addr] = append(together[addr], ram)
	}
	return rams
}

func (r *RAM) attach(block []byte) {
	r.words = block[r.Base:][:r.Depth*r.WordBytes]
	r.marks = block[r.Marks:][:r.pages()]
	for addr, v := range r.Init {
		r.put(uint64(addr), v)
	}
}

func (r *RAM) pages() int { return (r.Depth-1)>>PageShift + 1 }

func (r *RAM) page(p int) []byte {
	size := pageWords * r.WordBytes
	return r.words[p*size : min((p+1)*size, len(r.words))]
}

// NeedsMarks reports whether a write port must set the mark of its page.
func (r *RAM) NeedsMarks() bool { return r.pages() > smallPages }

// touched reports whether a page may differ from what it held at power-on.
func (r *RAM) touched(p int) bool {
	return r.marks[p] != 0 || len(r.Writes) > 0 && !r.NeedsMarks()
}

// Read returns a word, or zero past the depth.
func (r *RAM) Read(addr uint64) uint64 {
	if addr >= uint64(r.Depth) {
		return 0
	}
	return word(r.words, r.WordBytes, addr)
}

func word(words []byte, size int, addr uint64) uint64 {
	switch size {
	case 1:
		return uint64(words[addr])
	case 2:
		return uint64(binary.LittleEndian.Uint16(words[addr*2:]))
	case 4:
		return uint64(binary.LittleEndian.Uint32(words[addr*4:]))
	}
	return binary.LittleEndian.Uint64(words[addr*8:])
}

// ReadWords fills words from addr up.
func (r *RAM) ReadWords(addr uint64, words []uint64) {
	clear(words)
	for i := 0; i < len(words) && addr < uint64(r.Depth); i, addr = i+1, addr+1 {
		if addr < uint64(len(r.Init)) || r.touched(int(addr>>PageShift)) {
			words[i] = r.Read(addr)
		}
	}
}

// Write stores a word, unless it is past the depth.
func (r *RAM) Write(addr, v uint64) {
	if addr < uint64(r.Depth) {
		r.marks[addr>>PageShift] = 1
		r.put(addr, v)
	}
}

func (r *RAM) put(addr, v uint64) {
	v &= eval.Mask(r.Width)
	switch r.WordBytes {
	case 1:
		r.words[addr] = byte(v)
	case 2:
		binary.LittleEndian.PutUint16(r.words[addr*2:], uint16(v))
	case 4:
		binary.LittleEndian.PutUint32(r.words[addr*4:], uint32(v))
	default:
		binary.LittleEndian.PutUint64(r.words[addr*8:], v)
	}
}

// Extent returns a range of addresses outside which every word is zero.
func (r *RAM) Extent() (low, high uint64) {
	for p := range r.pages() {
		if r.hasInit(p) || r.touched(p) && !isZero(r.page(p)) {
			if high == 0 {
				low = uint64(p) << PageShift
			}
			high = min(uint64(p+1)<<PageShift, uint64(r.Depth))
		}
	}
	return low, high
}

func (r *RAM) hasInit(p int) bool { return p<<PageShift < len(r.Init) }

var zeroPage [pageWords * 8]byte

func isZero(page []byte) bool { return bytes.Equal(page, zeroPage[:len(page)]) }

// savedRAM is the pages of a RAM that may differ from power-on.
type savedRAM struct {
	wordBytes int // Probes that read a RAM can change it.
	pages     map[int][]byte
}

func (r *RAM) save() savedRAM {
	saved := savedRAM{r.WordBytes, map[int][]byte{}}
	for p := range r.pages() {
		if r.touched(p) && (r.hasInit(p) || !isZero(r.page(p))) {
			saved.pages[p] = bytes.Clone(r.page(p))
		}
	}
	return saved
}

// restore puts back the saved pages, and all others as they were at power-on.
func (r *RAM) restore(saved savedRAM) {
	for p := range r.pages() {
		if !r.touched(p) {
			continue
		}
		clear(r.page(p))
		for addr := p << PageShift; addr < min((p+1)<<PageShift, len(r.Init)); addr++ {
			r.put(uint64(addr), r.Init[addr])
		}
		r.marks[p] = 0
	}
	for p, content := range saved.pages {
		if r.marks[p] = 1; saved.wordBytes == r.WordBytes {
			copy(r.page(p), content)
			continue
		}
		for i := range len(content) / saved.wordBytes {
			r.put(uint64(p<<PageShift+i), word(content, saved.wordBytes, uint64(i)))
		}
	}
}
