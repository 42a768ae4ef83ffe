package protocol

import (
	"encoding/binary"
	"math/rand/v2"

	"bfcpu/internal/isa"
)

// Encoder builds what a host sends.
type Encoder struct {
	pending []byte
	sum     checksum
}

// Take returns the bytes that have been built since the last call.
func (e *Encoder) Take() []byte {
	data := e.pending
	e.pending = nil
	return data
}

// NewTag picks a tag at random. Neither of its bytes is a key or a command, so
// a board that missed the Hello takes it for a terminal's comment.
func NewTag() uint16 { return uint16(rand.Uint32()) | 0x8080 } //nolint:gosec // A tag is no secret.

// Hello asks for the board's identity, which will quote the tag. So a host that
// picks a fresh tag can tell the answer from all that an earlier host left unread.
func (e *Encoder) Hello(tag uint16) {
	e.pending, e.sum = append(e.pending, Hello...), 0
	e.Data(binary.LittleEndian.AppendUint16(nil, tag))
	e.Code(Record)
}

// Code adds a key or a control code.
func (e *Encoder) Code(b byte) {
	e.pending = append(e.pending, b)
	e.sum.add(b)
}

// Data adds bytes of any value.
func (e *Encoder) Data(data []byte) {
	from := len(e.pending)
	for _, b := range data {
		if IsCode(b) || b == Stop || b == End {
			e.pending = append(e.pending, Escape)
		}
		e.pending = append(e.pending, b)
	}
	e.sum.add(e.pending[from:]...)
}

// Limit bounds the cycles of the coming run.
func (e *Encoder) Limit(cycles uint64) {
	e.Code(Limit)
	e.Data(binary.LittleEndian.AppendUint64(nil, min(cycles, MaxCount))[:CountBytes])
}

// Check adds the checksum. If the board finds it right, it answers with its own.
func (e *Encoder) Check() {
	e.Code(Check)
	e.pending, e.sum = binary.LittleEndian.AppendUint32(e.pending, e.sum.register()), 0
}

// WordBytes is the size of an instruction on the line.
func WordBytes(cellBits int) int { return (isa.ControlBits + cellBits) / 8 }

// PackWords is the data that follows the Words code: each instruction's control half, then
// its constant.
func PackWords(words []isa.Word, cellBits int) []byte {
	data := make([]byte, 0, len(words)*WordBytes(cellBits))
	for _, w := range words {
		data = binary.LittleEndian.AppendUint16(data, w.Control())
		for shift := 0; shift < cellBits; shift += 8 {
			data = append(data, byte(w.K>>shift))
		}
	}
	return data
}
