package lab

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing/iotest"
	"time"

	"bfcpu/hw"
	"bfcpu/sim"
	"bfcpu/sim/wave"
	"bfcpu/web/internal/work"
)

// verilog is what 'bfcpu verilog' writes.
func verilog(w work.Work) (string, error) {
	t, err := newJob(w)
	if err != nil {
		return "", err
	}
	design, err := hw.Build(t.Config)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = design.WriteVerilog(&text)
	return text.String(), err
}

// dumpRequest is all that makes the run on screen happen again.
type dumpRequest struct {
	Work  work.Work `json:"work"`
	Typed []string  `json:"typed"` // One for each time that the program asked.
	Ended bool      `json:"ended"`
	Cycle uint64    `json:"cycle"`

	FastForward bool `json:"fastForward"`
}

// dumpSide is the cycles recorded on each side of the one asked for.
const dumpSide = 1000

var errAsks = errors.New("the program waits for more input")

// dump is a zip of a waveform and its GTKWave view. It tells the cycle as it goes.
func dump(r dumpRequest, tell report) ([]byte, error) {
	t, err := newJob(r.Work)
	if err != nil {
		return nil, err
	}
	trigger, err := wave.ParseTrigger(fmt.Sprint("cycle:", r.Cycle))
	if err != nil {
		return nil, err
	}
	files := map[string]*bytes.Buffer{}
	recorder, err := wave.NewRecorder(t.Program, wave.Options{
		Window: wave.Window{Trigger: trigger, Before: dumpSide, After: dumpSide}, Dump: "run.vcd",
		Create: func(name string) io.Writer {
			files[name] = &bytes.Buffer{}
			return files[name]
		},
	})
	if err != nil {
		return nil, err
	}
	defer recorder.Close()
	board, err := sim.New(t.Config, sim.Options{Instrument: recorder.Instrument, FastForward: r.FastForward})
	if err != nil {
		return nil, err
	}
	defer board.Close()
	if err := recorder.Attach(board); err != nil {
		return nil, err
	}
	due := every(newsGap)
	_, err = board.Run(context.Background(), sim.Host{
		Input: r.input(t), MaxCycles: r.Cycle + dumpSide, Advance: recorder.Advance,
		Pause: func(sim.Stop) error {
			if due() {
				tell(board.Cycles())
			}
			return nil
		},
	})
	if err != nil && !errors.Is(err, errAsks) {
		return nil, err
	}
	if _, err := recorder.Finish(); err != nil {
		return nil, err
	}
	return pack(files)
}

// input comes in the pieces that it came in before, and so at the same cycles.
func (r dumpRequest) input(t *job) io.Reader {
	pieces := []io.Reader{bytes.NewReader(t.input)}
	for _, typed := range r.Typed {
		pieces = append(pieces, strings.NewReader(typed))
	}
	if r.Work.Ask && !r.Ended {
		pieces = append(pieces, iotest.ErrReader(errAsks))
	}
	return io.MultiReader(pieces...)
}

func pack(files map[string]*bytes.Buffer) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = files[name].WriteTo(w)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
