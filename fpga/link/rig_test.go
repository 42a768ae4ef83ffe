package link_test

import (
	"bytes"
	"flag"
	"io"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/fpga/link"
	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/sim"
)

// These tests run on the fake clock of package synctest, to which the simulated
// board keeps time. So latencies and timeouts are exact, and waiting is free.

const (
	baud  = 115200
	slice = time.Millisecond
)

var long = flag.Bool("long", false, "run the tests at their full size, which takes minutes")

func sized(usual, full int) int {
	if *long {
		return full
	}
	return usual
}

func loader(change ...func(*hw.Config)) hw.Config {
	c := hw.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 512}, ProgramWords: 2048, ClocksPerBit: 4}
	for _, f := range change {
		f(&c)
	}
	return c
}

// device is a board behind its UART pins.
type device interface {
	// exchange queues bytes for the RX pin, runs for one slice, and returns what left the TX pin.
	exchange(in []byte) (out []byte)
}

type simulated struct {
	*sim.Board
	t *testing.T
}

func simulate(t *testing.T, c hw.Config, hostBaud float64) simulated {
	t.Helper()
	board, err := sim.New(c, sim.Options{TwoWires: true, ClockHz: baud * float64(c.BitClocks()), Baud: hostBaud})
	require.NoError(t, err)
	t.Cleanup(board.Close)
	return simulated{board, t}
}

func sliceCycles(c hw.Config) int { return int(baud * float64(c.BitClocks()) * slice.Seconds()) }

func (s simulated) exchange(in []byte) []byte {
	if len(in) == 0 && s.Quiet() && s.Engine().Still() {
		return nil
	}
	s.Send(in)
	_, err := s.Advance(s.Cycles() + uint64(sliceCycles(s.Config())))
	assert.NoError(s.t, err)
	return s.Received()
}

// cable carries bytes one way. It may be late, and may tamper with them.
type cable struct {
	waiting []byte
	flying  [][]byte
	carried int
	tamper  func(at int, b byte) []byte // The byte's place counts from when this was set.
}

func (c *cable) carry(latency time.Duration) (arrived []byte) {
	c.flying, c.waiting = append(c.flying, c.waiting), nil
	if len(c.flying) <= int(latency/slice) {
		return nil
	}
	for _, b := range c.flying[0] {
		if c.tamper == nil {
			arrived = append(arrived, b)
		} else {
			arrived = append(arrived, c.tamper(c.carried, b)...)
		}
		c.carried++
	}
	c.flying = c.flying[1:]
	return arrived
}

// rig is a device on a serial port that keeps its unread bytes from one client to the next.
type rig struct {
	t *testing.T

	mu       sync.Mutex
	latency  time.Duration // Each way.
	to, from cable
	unread   []byte
	plugged  *plug
}

// withRig runs a test on the fake clock, with the device running.
func withRig(t *testing.T, d device, test func(t *testing.T, r *rig)) {
	t.Helper()
	link.RepeatTags(t)
	synctest.Test(t, func(t *testing.T) {
		r := &rig{t: t}
		var running sync.WaitGroup
		running.Go(func() {
			for t.Context().Err() == nil {
				time.Sleep(slice)
				r.with(func() {
					r.from.waiting = d.exchange(r.to.carry(r.latency))
					r.unread = append(r.unread, r.from.carry(r.latency)...)
				})
			}
		})
		t.Cleanup(running.Wait)
		test(t, r)
	})
}

func (r *rig) with(f func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	f()
}

func (r *rig) tamper(c *cable, f func(at int, b byte) []byte) {
	r.with(func() { c.carried, c.tamper = 0, f })
}

// plug is one client's use of the port. It ends when it is closed, or the next begins.
type plug struct{ *rig }

func (r *rig) open() *plug {
	p := &plug{r}
	r.with(func() { r.plugged = p })
	r.t.Cleanup(func() { _ = p.Close() })
	return p
}

func (p *plug) Read(data []byte) (n int, err error) {
	for n == 0 && err == nil {
		time.Sleep(slice)
		p.with(func() {
			if p.plugged != p {
				err = io.EOF
				return
			}
			n = copy(data, p.unread)
			p.unread = p.unread[n:]
		})
	}
	return n, err
}

func (p *plug) Write(data []byte) (n int, err error) {
	err = io.ErrClosedPipe
	p.with(func() {
		if p.plugged == p {
			p.to.waiting, n, err = append(p.to.waiting, data...), len(data), nil
		}
	})
	return n, err
}

func (p *plug) Close() error {
	p.with(func() {
		if p.plugged == p {
			p.plugged = nil
		}
	})
	time.Sleep(2 * slice) // For Read to notice.
	return nil
}

// types is a terminal: it sends keys, and returns what has appeared a second later.
func (r *rig) types(keys string) (screen string) {
	r.with(func() { r.to.waiting, r.unread = append(r.to.waiting, keys...), nil })
	time.Sleep(time.Second)
	r.with(func() { screen, r.unread = string(r.unread), nil })
	return screen
}

// host is a link.Board with shorthands.
type host struct {
	*link.Board
	t *testing.T
}

func (r *rig) connect() host {
	r.t.Helper()
	board, err := link.Connect(r.t.Context(), r.open(), baud)
	require.NoError(r.t, err)
	r.t.Cleanup(func() { assert.NoError(r.t, board.Close()) })
	return host{board, r.t}
}

func parse(t *testing.T, code string) *source.Program {
	t.Helper()
	src, err := source.Parse("test.b", []byte(code), source.Options{Wipe: true})
	require.NoError(t, err)
	return src
}

func (h host) prepare(code string, level int) *link.Program {
	h.t.Helper()
	program, err := h.Prepare(parse(h.t, code), level)
	require.NoError(h.t, err)
	return program
}

// run returns the output of a run that must end in good order.
func (h host) run(program *link.Program, input []byte, maxCycles uint64) (string, link.Result) {
	h.t.Helper()
	var output bytes.Buffer
	result, err := h.Run(h.t.Context(), program, link.Host{Input: bytes.NewReader(input), Output: &output, MaxCycles: maxCycles})
	require.NoError(h.t, err)
	return output.String(), result
}

// works shows that the board runs a program, on a clean tape.
func (h host) works() {
	h.t.Helper()
	output, _ := h.run(h.prepare(".+>.+>,+.", 2), []byte("a"), 0)
	require.Equal(h.t, "\x00\x00b", output)
}
