package link_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/link"
	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/internal/testing/testchip"
)

// mishaps is what can become of one byte. The worst is to turn into a byte that means something.
var mishaps = map[string]func(b byte) []byte{
	"dropped":      func(byte) []byte { return nil },
	"doubled":      func(b byte) []byte { return []byte{b, b} },
	"bit 0 wrong":  func(b byte) []byte { return []byte{b ^ 1} },
	"bit 4 wrong":  func(b byte) []byte { return []byte{b ^ 0x10} },
	"made a Stop":  func(byte) []byte { return []byte{protocol.Stop} },
	"made an End":  func(byte) []byte { return []byte{protocol.End} },
	"made a Check": func(byte) []byte { return []byte{protocol.Check} },
}

func onByte(place int, mishap func(byte) []byte) func(int, byte) []byte {
	return func(at int, b byte) []byte {
		if at == place {
			return mishap(b)
		}
		return []byte{b}
	}
}

// loadBytes is how many bytes the host sends to load a program.
func loadBytes(r *rig, h host, program *link.Program) (n int) {
	var sent []byte
	r.tamper(&r.to, func(_ int, b byte) []byte {
		sent = append(sent, b)
		return []byte{b}
	})
	h.run(program, nil, 1e6)
	r.with(func() { n = len(sent) - 1 - protocol.CheckBytes })
	return n
}

func TestEveryByteOfALoadCanBeDamaged(t *testing.T) {
	const code, want = "+++.>>>>++++.<<<-.", "\x03\x04\xff"
	board := simulate(t, loader(), 0)
	withRig(t, board, func(t *testing.T, r *rig) {
		h := r.connect()
		h.works()
		for _, h.Identity.Format = range []int{isa.Format, isa.Format + 1} {
			program := h.prepare(code, 1)
			var before uint64
			r.with(func() { before = board.RunCycles() })
			size := loadBytes(r, h, program)
			var clean uint64
			r.with(func() { clean = board.RunCycles() - before })
			for name, mishap := range mishaps {
				step := sized(11, 1) // Each byte of a load of instructions is still dropped, and has a bit flipped.
				if h.TakesWords() && (name == "dropped" || name == "bit 0 wrong") {
					step = 1
				}
				for place := len(name) % step; place < size; place += step {
					r.tamper(&r.to, onByte(place, mishap))
					r.with(func() { before = board.RunCycles() })
					var output bytes.Buffer
					_, err := h.Run(t.Context(), program, link.Host{Output: &output, MaxCycles: 1e6})
					if err != nil { // A second copy of the very last byte comes after the load.
						require.Equal(t, [2]any{"doubled", size - 1}, [2]any{name, place}, err)
						continue
					}
					require.Equal(t, want, output.String(), "byte %d %s", place, name)
					r.with(func() {
						assert.Equal(t, clean, board.RunCycles()-before, "something else ran too, with byte %d %s", place, name)
					})
				}
			}
		}
	})
}

func TestLoadGivesUpOnABadLine(t *testing.T) {
	board := simulate(t, loader(), 0)
	withRig(t, board, func(t *testing.T, r *rig) {
		h := r.connect()
		r.tamper(&r.to, func(_ int, b byte) []byte { // Changed, not dropped, lest a checksum with that value come up short.
			return bytes.ReplaceAll([]byte{b}, []byte{protocol.Words}, []byte{protocol.Text})
		})
		_, err := h.Run(t.Context(), h.prepare("+.", 2), link.Host{})
		require.EqualError(t, err, "the program could not be loaded in 3 attempts: bytes to the board were damaged or lost on the serial line")
		r.with(func() { assert.Zero(t, board.RunCycles()) })
	})
}

func TestDamageInARunIsAnError(t *testing.T) {
	withRig(t, simulate(t, loader(echoer), 0), func(t *testing.T, r *rig) {
		h := r.connect()
		for _, c := range []*cable{&r.to, &r.from} {
			for name, mishap := range mishaps {
				r.tamper(c, onByte(1000, mishap))
				_, err := h.Run(t.Context(), h.prepare(echo(1), 1), link.Host{Input: strings.NewReader(strings.Repeat("z", 2000))})
				require.ErrorContains(t, err, "damaged or lost on the serial line", name)
			}
			r.tamper(c, nil)
		}
		h.works()
	})
}

func TestHostKilledAfterAnyByte(t *testing.T) {
	withRig(t, simulate(t, loader(), 0), func(t *testing.T, r *rig) {
		var sent []byte
		r.tamper(&r.to, func(_ int, b byte) []byte {
			sent = append(sent, b)
			return []byte{b}
		})
		h := r.connect()
		_, err := h.Run(t.Context(), h.prepare("+++>++++>,,,+[.]", 1), link.Host{Input: strings.NewReader("\x03\x10"), MaxCycles: 3000})
		require.NoError(t, err)
		r.tamper(&r.to, nil)

		for cut := range sent {
			_, _ = r.open().Write(sent[:cut])
			time.Sleep(time.Duration(cut%4) * 10 * time.Millisecond)
			began := time.Now()
			r.connect().works()
			require.Less(t, time.Since(began), 300*time.Millisecond, "the first Hello must do, after %d bytes", cut)

			_, _ = r.open().Write(sent[:cut])
			require.Contains(t, r.types(strings.Repeat("\x03", 2+protocol.CheckBytes)), "bfcpu> ", "after %d bytes", cut)
		}
	})
}

func TestTakesOverFromATerminalAndHandsBack(t *testing.T) {
	withRig(t, simulate(t, loader(), 0), func(t *testing.T, r *rig) {
		for _, keys := range []string{"", "+[[", "+[.]\x04", "+[]\x04", ",\x04", "+[]\x04" + strings.Repeat("x", 600)} {
			r.types(keys)
			h := r.connect()
			h.works()
			require.NoError(t, h.Close())
			require.Contains(t, r.types(",+.\x04a"), "\r\nb\r\nhalted\r\n")
		}
	})
}

func TestInterruptStopsTheProgram(t *testing.T) {
	board := simulate(t, loader(), 0)
	withRig(t, board, func(t *testing.T, r *rig) {
		h := r.connect()
		never, unblock := io.Pipe()
		defer unblock.Close()
		for _, code := range []string{"+[>+<]", "+[.]", "+.,"} {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
			result, err := h.Run(ctx, h.prepare(code, 1), link.Host{Input: never})
			cancel()
			require.ErrorIs(t, err, context.DeadlineExceeded)
			require.Equal(t, protocol.Stopped, result.Status)
			require.NotZero(t, result.RunCycles)
			time.Sleep(10 * slice)
			r.with(func() { assert.True(t, board.Engine().Still(), code) })
		}
		h.works()
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func TestStalledOutputHoldsTheProgram(t *testing.T) {
	board := simulate(t, loader(), 0)
	withRig(t, board, func(t *testing.T, r *rig) {
		h := r.connect()
		written := 0
		stalls := writerFunc(func(data []byte) (int, error) {
			if written == 0 {
				time.Sleep(time.Minute)
				r.with(func() {
					assert.Less(t, len(r.unread), 4096, "a tty would have overflowed")
					assert.True(t, board.Engine().Still())
				})
			}
			written += len(data)
			return len(data), nil
		})
		_, err := h.Run(t.Context(), h.prepare("++++[>++++<-]>>++++++++++++++++++++[>-[<<.>>-]<-]", 1), link.Host{Output: stalls})
		require.NoError(t, err)
		require.Equal(t, 20*255, written)
	})
}

func TestWaitingForInputCostsNoCycles(t *testing.T) {
	withRig(t, simulate(t, loader(), 0), func(t *testing.T, r *rig) {
		h := r.connect()
		_, prompt := h.run(h.prepare(",", 2), []byte("a"), 0)
		typed, keyboard := io.Pipe()
		time.AfterFunc(time.Minute, func() { _, _ = keyboard.Write([]byte("a")) })
		defer keyboard.Close()
		slow, err := h.Run(t.Context(), h.prepare(",", 2), link.Host{Input: typed, MaxCycles: 2 * prompt.Cycles})
		require.NoError(t, err)
		require.Equal(t, prompt.RunCycles, slow.RunCycles)
		require.Equal(t, protocol.Halted, slow.Status)
	})
}

func TestFailingStreams(t *testing.T) {
	withRig(t, simulate(t, loader(), 0), func(t *testing.T, r *rig) {
		h, broken := r.connect(), errors.New("broken")
		_, err := h.Run(t.Context(), h.prepare("+.", 2), link.Host{Input: iotest.ErrReader(broken)})
		require.NoError(t, err, "a program that wants no input must not read any")
		_, err = h.Run(t.Context(), h.prepare(",", 2), link.Host{Input: iotest.ErrReader(broken)})
		require.EqualError(t, err, "reading the program's input: broken")
		_, err = h.Run(t.Context(), h.prepare("+[.]", 2), link.Host{Output: writerFunc(func([]byte) (int, error) { return 0, broken })})
		require.EqualError(t, err, "writing the program's output: broken")
		h.works()
	})
}

func TestBoardLostInARun(t *testing.T) {
	for want, mishap := range map[string]func(r *rig, board simulated){
		"was the board unplugged?":        func(r *rig, _ simulated) { r.plugged = nil },
		"the board was reset":             func(_ *rig, board simulated) { board.PowerOn(nil) },
		"the board has stopped answering": func(r *rig, _ simulated) { r.from.tamper = func(int, byte) []byte { return nil } },
	} {
		board := simulate(t, loader(), 0)
		withRig(t, board, func(t *testing.T, r *rig) {
			h, began := r.connect(), time.Now()
			time.AfterFunc(time.Second, func() { r.with(func() { mishap(r, board) }) })
			var output bytes.Buffer
			_, err := h.Run(t.Context(), h.prepare("+.[]", 2), link.Host{Output: &output})
			require.ErrorContains(t, err, want)
			require.Equal(t, "\x01", output.String())
			require.Less(t, time.Since(began), 5*time.Second)
		})
	}
}

func TestLaterBoardIsRefusedAndLeftAtItsPrompt(t *testing.T) {
	withRig(t, simulate(t, loader(), 0), func(t *testing.T, r *rig) {
		r.types("")
		var record []byte
		r.tamper(&r.from, func(_ int, b byte) []byte {
			if record = append(record, b); b != protocol.Check {
				return nil
			}
			r.from.tamper = func(int, byte) []byte { return nil }
			var e protocol.Encoder
			for _, b := range bytes.Replace(record[:len(record)-1], []byte("protocol=1"), []byte("protocol=2"), 1) {
				e.Code(b)
			}
			e.Check()
			return e.Take()
		})
		_, err := link.Connect(t.Context(), r.open(), baud)
		require.ErrorContains(t, err, `the board speaks protocol "2" and this tool only 1`)
		r.tamper(&r.from, nil)
		require.Contains(t, r.types("+.\x04"), "\x01\r\nhalted")
	})
}

func TestNoLoaderOnThePort(t *testing.T) {
	with := func(code string) hw.Config {
		return loader(func(c *hw.Config) {
			c.Program = testchip.CompileWithWipe(t, code, c.Spec, 2).Program.Words
		})
	}
	for _, test := range []struct {
		device simulated
		want   string
	}{
		{simulate(t, loader(), baud/12), "Is it the right baud rate?"},
		{simulate(t, loader(), baud*2), "Is it the right baud rate?"},
		{simulate(t, with("+"), 0), "nothing answers at 115200 baud"},
		{simulate(t, with("+[,.]"), 0), "Has the board a loader?"},
		{simulate(t, with("-[>+<---]>[.]"), 0), `it is not a bfcpu loader; it sent "UUUUUUUU`},
	} {
		withRig(t, test.device, func(t *testing.T, r *rig) {
			began := time.Now()
			_, err := link.Connect(t.Context(), r.open(), baud)
			require.ErrorContains(t, err, test.want)
			require.Less(t, time.Since(began), 5*time.Second)
		})
	}
}
