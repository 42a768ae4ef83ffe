package lab

import (
	"bfcpu/examples"
	"bfcpu/fpga"
	"bfcpu/machine"
	"bfcpu/target"
	"bfcpu/web/internal/work"
)

// catalogue is all that the page offers to choose from.
type catalogue struct {
	Blank    work.Work `json:"blank"`
	Examples []example `json:"examples"`
	Dialects []preset  `json:"dialects"`
	CPUs     []core    `json:"cpus"`
	Guesses  []string  `json:"guesses"`
	Bounds   []string  `json:"bounds"`
	EOFs     []string  `json:"eofs"`
	Newlines []string  `json:"newlines"`
	Boards   []board   `json:"boards"`
}

type example struct {
	Name    string `json:"name"`
	Source  string `json:"source"`
	Dialect string `json:"dialect"`
}

type preset struct {
	Name      string       `json:"name"`
	Extension string       `json:"extension"` // Of the files that pick it, if any do.
	Machine   work.Machine `json:"machine"`
}

type core struct {
	Name        string   `json:"name"`
	Guess       string   `json:"guess"`       // Its default.
	Forwardings []string `json:"forwardings"` // What it can be built with, the default first.
}

type board struct {
	Name string `json:"name"`
	Baud int    `json:"baud"`
}

func newCatalogue() *catalogue {
	c := &catalogue{
		Blank: work.Default(), Guesses: machine.Names[machine.Guess](),
		Bounds: machine.Names[machine.Bounds](), EOFs: machine.Names[machine.EOF](), Newlines: machine.Names[machine.Newline](),
	}
	for _, e := range examples.All() {
		c.Examples = append(c.Examples, example{e.Name, e.Text, target.DialectOf(e.File).Name})
	}
	for _, d := range target.Dialects() {
		c.Dialects = append(c.Dialects, preset{d.Name, d.Extension, work.Describe(d.Settings())})
	}
	for i, name := range machine.Names[machine.CPU]() {
		spec := machine.Default()
		spec.CPU = machine.CPU(i)
		offered := core{Name: name, Guess: spec.CPU.DefaultGuess().String()}
		for f, name := range machine.Names[machine.Forwarding]() {
			if spec.Forwarding = machine.Forwarding(f); spec.Validate() == nil {
				offered.Forwardings = append(offered.Forwardings, name)
			}
		}
		c.CPUs = append(c.CPUs, offered)
	}
	for _, b := range fpga.Boards() {
		c.Boards = append(c.Boards, board{b.Name, b.Baud})
	}
	return c
}
