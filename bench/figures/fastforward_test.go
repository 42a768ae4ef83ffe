//go:build unix

package figures

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"regexp"
	"slices"
	"strconv"

	"bfcpu/internal/testing/testenv"
)

// cores has, for each, how many cycles of Mandelbrot are raced against Verilator, and where a
// corpus program is cut short. That is well after the largest section of a program has been compiled.
var cores = [...]struct {
	name        string
	raced, most uint64
}{{"scalar", 200_000_000, 300_000_000}, {"wide", 50_000_000, 20_000_000}}

// fastForward is what is measured of --fast-forward on one core.
type fastForward struct {
	Seconds float64 // For all of Mandelbrot.
	Cycles  uint64  `json:"cycles"`
	Skipped uint64  `json:"skipped_cycles"`

	Corpus []slowdown
	Page   float64 // The page's speed over the command's.
}

// slowdown is a corpus program's time with the flag and without.
type slowdown struct {
	Name    string
	On, Off float64
}

func (s slowdown) ratio() float64 { return s.On / s.Off }

func fastForwardMandelbrot(f *figures) error {
	for i, core := range cores {
		ff, stats := &f.FastForward[i], inWork("stats.json")
		ff.Seconds = math.Inf(1)
		for range rounds {
			u, err := succeed([]string{binary, "run", f.mandelbrot.Path, "--cpu", core.name, "--fast-forward", "--stats", stats})
			if err != nil {
				return err
			}
			if !bytes.Equal(u.stdout, f.mandelbrot.Output) {
				return fmt.Errorf("fast-forwarding gives the wrong output on the %s core", core.name)
			}
			ff.Seconds = min(ff.Seconds, u.seconds)
		}
		if err := readJSON(stats, ff); err != nil {
			return err
		}
	}
	return nil
}

func fastForwardCorpus(f *figures) error {
	for i, core := range cores {
		var all []slowdown
		for _, row := range f.corpus {
			s, err := timeBothWays(row, core.name, core.most)
			if err != nil {
				return fmt.Errorf("%s on the %s core: %w", row.Name, core.name, err)
			}
			log.Printf("%s on the %s core: %.3f s with the flag, %.3f s without: %.2f", row.Name, core.name, s.On, s.Off, s.ratio())
			all = append(all, s)
		}
		f.FastForward[i].Corpus = all
	}
	return nil
}

// timeBothWays takes turns, and keeps the best time of each. A short run is noisy, so it
// gets more turns, unless the flag is plainly no loss.
func timeBothWays(row testenv.Row, cpu string, most uint64) (slowdown, error) {
	const mostTurns, longest = 25, 3.0
	s := slowdown{row.Name, math.Inf(1), math.Inf(1)}
	args := []string{
		"run", row.Path, "--cpu", cpu, "--max-cycles", fmt.Sprint(most),
		"--cell-bits", fmt.Sprint(row.Spec.CellBits), "--eof", row.Spec.EOF.String(),
	}
	for turn, spent := 1, 0.0; turn <= mostTurns; turn++ {
		off, errOff := executeAny(row.Input, binary, args...)
		on, errOn := executeAny(row.Input, binary, append(args, "--fast-forward")...)
		switch err := errors.Join(errOff, errOn); {
		case err != nil:
			return s, err
		case off.status != 0 && off.status != exitLimit || !bytes.HasPrefix(row.Output, off.stdout):
			return s, fmt.Errorf("the run went wrong: %s", off.stderr)
		case on.status != off.status || !bytes.Equal(on.stdout, off.stdout) || !bytes.Equal(on.stderr, off.stderr):
			return s, errors.New("fast-forwarding changes the output or the ending")
		}
		s.On, s.Off, spent = min(s.On, on.seconds), min(s.Off, off.seconds), spent+off.seconds
		if s.ratio() < 0.9 || turn >= rounds && (s.ratio() < 1.03 || spent > longest) {
			break
		}
	}
	return s, nil
}

var pageFigure = regexp.MustCompile(`(\w+), fast-forward: .* ([\d.]+) of its speed`)

func fastForwardPage(f *figures) error {
	u, err := succeed([]string{"make", "-o", "build", "web-bench", "WAY=fast-forward"})
	if err != nil {
		return err
	}
	found := pageFigure.FindAllSubmatch(u.stdout, -1)
	if len(found) != len(cores) {
		return fmt.Errorf("make web-bench gave no figure for some core:\n%s", u.stdout)
	}
	for i, match := range found {
		log.Printf("%s", match[0])
		if f.FastForward[i].Page, err = strconv.ParseFloat(string(match[2]), 64); err != nil {
			return err
		}
	}
	return nil
}

// printFastForward writes its table, with a dash for what has not been measured.
func (f *figures) printFastForward(w io.Writer) {
	fmt.Fprint(w, "\n| Figure | Scalar | Wide |\n|---|--:|--:|\n")
	row := func(name string, cell func(ff fastForward, verilator race, raced float64) (measured bool, text string)) {
		fmt.Fprint(w, "| ", name)
		for i, verilator := range []race{f.Simulator, f.WideSimulator} {
			measured, text := cell(f.FastForward[i], verilator, float64(cores[i].raced))
			if !measured {
				text = "-"
			}
			fmt.Fprint(w, " | ", text)
		}
		fmt.Fprint(w, " |\n")
	}
	row("All of Mandelbrot, s", func(ff fastForward, _ race, _ float64) (bool, string) {
		return ff.Cycles > 0, fmt.Sprintf("%.3g", ff.Seconds)
	})
	row("Cycles skipped", func(ff fastForward, _ race, _ float64) (bool, string) {
		return ff.Cycles > 0, fmt.Sprintf("%.1f%%", 100*float64(ff.Skipped)/float64(ff.Cycles))
	})
	row("Cycles a second over Verilator's, fast-forwarding", func(ff fastForward, v race, raced float64) (bool, string) {
		return ff.Cycles > 0 && v.Peer > 0, fmt.Sprintf("**%.0f**", float64(ff.Cycles)/ff.Seconds/(raced/v.Peer))
	})
	row("The same for the netlist alone", func(_ fastForward, v race, _ float64) (bool, string) {
		return v.Peer > 0, fmt.Sprintf("%.2f", v.Peer/v.Ours)
	})
	row("Time with the flag over time without, at worst", func(ff fastForward, _ race, _ float64) (bool, string) {
		if len(ff.Corpus) == 0 {
			return false, ""
		}
		worst := slices.MaxFunc(ff.Corpus, func(a, b slowdown) int { return cmp.Compare(a.ratio(), b.ratio()) })
		return true, fmt.Sprintf("%.2f (%s)", worst.ratio(), worst.Name)
	})
	row("The page's speed over the command's", func(ff fastForward, _ race, _ float64) (bool, string) {
		return ff.Page > 0, fmt.Sprintf("%.2f", ff.Page)
	})
}
