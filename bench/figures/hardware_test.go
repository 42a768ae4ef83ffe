//go:build unix

package figures

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"path/filepath"
	"slices"

	"bfcpu/fpga"
	"bfcpu/internal/testing/testenv"
)

// program is one run on the simulated processor.
type program struct {
	Name      string
	Commands  uint64
	Words     int    `json:"program_words"`
	Cycles    uint64 `json:"cycles"`
	RunCycles uint64 `json:"run_cycles"`
}

func (p program) perCycle() float64 { return float64(p.Commands) / float64(p.RunCycles) }

func (f *figures) meanPerCycle() float64 {
	sum := 0.0
	for _, p := range f.Programs {
		sum += math.Log(p.perCycle())
	}
	return math.Exp(sum / float64(len(f.Programs)))
}

func (f *figures) medianPerCycle() float64 {
	var rates []float64
	for _, p := range f.Programs {
		rates = append(rates, p.perCycle())
	}
	slices.Sort(rates)
	return (rates[(len(rates)-1)/2] + rates[len(rates)/2]) / 2
}

// board is Mandelbrot built for a board, and simulated on that very machine.
type board struct {
	Report fpga.Report
	Run    program
}

func (b board) name() string { return b.Report.Board + ", " + b.Report.CPU }

func (b board) millionsPerSecond() float64 { return b.Run.perCycle() * b.Report.ClockMHz }

func simulate(row testenv.Row, flags ...string) (program, error) {
	log.Printf("running %s %v", row.Name, flags)
	p, stats := program{Name: row.Name, Commands: row.Commands}, inWork("stats.json")
	u, err := execute(0, row.Input, binary, append([]string{"run", row.Path, "--stats", stats}, flags...)...)
	if err != nil {
		return p, err
	}
	if !bytes.Equal(u.stdout, row.Output) {
		return p, fmt.Errorf("%s gives the wrong output", row.Name)
	}
	err = readJSON(stats, &p)
	return p, err
}

func measurePrograms(f *figures) error {
	var programs []program
	for _, row := range f.corpus {
		if row.SpeedSet {
			p, err := simulate(row)
			if err != nil {
				return err
			}
			programs = append(programs, p)
		}
	}
	f.Programs = programs
	return nil
}

func measureBoards(f *figures) error {
	row := f.mandelbrot
	var boards []board
	for _, build := range [][2]string{{"ulx3s-25f", "wide"}, {"ulx3s-25f", "scalar"}, {"hx8k", "scalar"}, {"icebreaker", "scalar"}} {
		name, cpu := build[0], build[1]
		log.Printf("building for %s", name)
		var b board
		_, err := succeed([]string{binary, "build", row.Path, "--board", name, "--cpu", cpu, "-o", inWork(name)})
		if err != nil {
			return err
		}
		if err := readJSON(filepath.Join(inWork(name), "report.json"), &b.Report); err != nil {
			return err
		}
		if b.Run, err = simulate(row, "--board", name, "--cpu", cpu, "--clock", fmt.Sprint(b.Report.ClockMHz)); err != nil {
			return err
		}
		boards = append(boards, b)
	}
	f.Boards = boards
	return nil
}
