package fpga

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/usbserial"
	"bfcpu/internal/files/safetext"
)

// Report is what a build made. Build saves it as report.json.
type Report struct {
	Board     string `json:"board"`
	Device    string `json:"device"`
	Bitstream string `json:"bitstream"` // A name in the build's folder.
	SHA256    string `json:"sha256"`    // The digest of the bitstream.

	FmaxMHz      float64 `json:"fmax_mhz"`
	NeededMHz    float64 `json:"needed_mhz"` // The least Fmax that was enough: the clock and its margin.
	ClockMHz     float64 `json:"clock_mhz"`  // What the board really runs at.
	AskedMHz     float64 `json:"asked_mhz"`  // More than ClockMHz if that missed timing.
	Baud         int     `json:"baud"`
	ClocksPerBit int     `json:"clocks_per_bit"`

	LogicCells       int `json:"logic_cells"`
	BlockRAMs        int `json:"block_rams"`
	SPRAMs           int `json:"single_port_rams"`
	DeviceLogicCells int `json:"device_logic_cells"`
	DeviceBlockRAMs  int `json:"device_block_rams"`
	DeviceSPRAMs     int `json:"device_single_port_rams"`

	CPU          string `json:"cpu"`
	Guess        string `json:"guess"`
	Forwarding   string `json:"forwarding"`
	CellBits     int    `json:"cell_bits"`
	TapeCells    int    `json:"tape_cells"`
	ProgramWords int    `json:"program_words"` // The size of program memory.
	BakedWords   int    `json:"baked_words"`   // The size of the program that is built into it.
	Loader       bool   `json:"loader"`

	Memories []Memory  `json:"memories"`
	Seed     int       `json:"seed"`
	Attempts []Attempt `json:"attempts"` // The last is the one that met timing.
	Tools    []Tool    `json:"tools"`
	Notes    []string  `json:"notes,omitempty"` // What to know about this board before loading it.
}

// Attempt is one run of nextpnr.
type Attempt struct {
	ClockMHz float64 `json:"clock_mhz"`
	Seed     int     `json:"seed"`
	FmaxMHz  float64 `json:"fmax_mhz"`
}

// savedReport adds what Flash needs, so that a build outlives its board file.
type savedReport struct {
	*Report
	Programmer programmer `json:"programmer"`
}

// programmer is all that Flash knows of a board.
type programmer struct {
	boardfile.Programmer
	USBVendor int             `json:"usb_vendor,omitempty"`
	Chip      usbserial.Chip  `json:"chip,omitempty"`
	Notes     boardfile.Notes `json:"notes,omitzero"`
}

func (b *Board) programmer() programmer {
	return programmer{b.file.Programmer, b.file.USBVendor, b.file.Chip, b.file.Notes}
}

func (r savedReport) encode() []byte {
	data, _ := json.MarshalIndent(r, "", "  ") // Its numbers are finite, and nothing else can fail.
	return append(data, '\n')
}

// Far more than any real one.
const (
	maxReportBytes    = 1 << 20
	maxBitstreamBytes = 64 << 20
)

func readReport(dir string) (savedReport, error) {
	r, path := savedReport{Report: &Report{}}, filepath.Join(dir, reportFile)
	data, err := readAtMost(path, maxReportBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return r, folderErrorf("%s has no %s; give the folder that 'bfcpu build -o' made", safetext.Line(dir), reportFile)
	}
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	if err == nil && (!boardfile.IsWord(r.Bitstream) || !filepath.IsLocal(r.Bitstream)) {
		err = errors.New("it names no bitstream in its folder")
	}
	if err != nil {
		return r, folderErrorf("cannot read %s: %w", safetext.Line(path), err)
	}
	return r, nil
}

func digestOf(path string) (string, error) {
	data, err := readAtMost(path, maxBitstreamBytes)
	if err == nil && len(data) == 0 {
		err = errors.New("the file is empty")
	}
	return fmt.Sprintf("%x", sha256.Sum256(data)), err
}
