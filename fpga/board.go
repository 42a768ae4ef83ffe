// Package fpga puts the processor on a board. A Board is data; Board.Fit sizes a
// Machine for it; Machine.Build runs Yosys and nextpnr; and Flash loads the result.
//
// No physical board has been tried. docs/boards.md says what was simulated instead.
//
// It serves the bfcpu command, and is not meant as a library.
package fpga

import (
	"bytes"
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/internal/files/safetext"
)

// Board is an FPGA with a clock and a serial port.
type Board struct {
	Name string // The name of its file, without folder or extension.
	Baud int
	USB  USB
	// Warning is a line about something in the file that may have been misread, or empty.
	Warning string

	file *boardfile.File
	text []byte
}

// USB identifies the serial port of a board. Vendor is zero if that is unknown.
type USB struct {
	Vendor, Product uint16
	Interface       int // Which of the chip's ports is the UART, from 0.
}

//go:embed boards/*.toml
var builtIn embed.FS

// Boards lists the built-in boards, smallest device first.
func Boards() []*Board {
	entries, _ := builtIn.ReadDir("boards")
	boards := make([]*Board, len(entries))
	for i, entry := range entries {
		data, _ := builtIn.ReadFile("boards/" + entry.Name())
		var err error
		if boards[i], err = parseBoard(entry.Name(), data); err != nil {
			panic(err) // The files are part of the program.
		}
	}
	slices.SortStableFunc(boards, func(a, b *Board) int { return a.file.Device.LogicCells - b.file.Device.LogicCells })
	return boards
}

// maxBoardBytes is a hundred times a real board file. It stops a wrong file from being read whole.
const maxBoardBytes = 64 << 10

// Lookup returns the built-in board with that name, or else reads the board file at that path.
func Lookup(nameOrPath string) (*Board, error) {
	var names []string
	for _, b := range Boards() {
		if strings.EqualFold(b.Name, nameOrPath) {
			return b, nil
		}
		names = append(names, b.Name)
	}
	shown := safetext.Line(nameOrPath)
	data, err := readAtMost(nameOrPath, maxBoardBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no board or board file named '%s'; the boards are %s", shown, strings.Join(names, ", "))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the board file %s: %w", shown, err)
	}
	return parseBoard(nameOrPath, data)
}

func parseBoard(path string, data []byte) (*Board, error) {
	f, err := boardfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	base := filepath.Base(path)
	return &Board{
		Name: safetext.Line(cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), base)),
		Baud: f.Baud,
		USB:  USB{uint16(f.USBVendor), uint16(f.USBProduct), f.USBInterface},

		Warning: f.TitleWarning(path, data),

		file: f,
		text: data,
	}, nil
}

// Title is the board's full name.
func (b *Board) Title() string { return safetext.Line(cmp.Or(b.file.Title, b.Name)) }

// Device names the board's FPGA.
func (b *Board) Device() string { return b.file.Device.Title }

// Text is the board's file.
func (b *Board) Text() []byte { return bytes.Clone(b.text) }

// readAtMost reads a small file. Its errors leave the path to the caller.
func readAtMost(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cause(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > limit {
		return nil, fmt.Errorf("it is longer than %d KiB", limit>>10)
	}
	return data, cause(err)
}

// cause strips the operation and the path from a file's error.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
