package link_test

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/link"
	"bfcpu/hw"
	"bfcpu/internal/protocol"
	"bfcpu/internal/testing/testenv"
)

// verilated is the printed Verilog, running in testdata/serial_bench.cpp.
type verilated struct {
	t    *testing.T
	to   io.Writer
	from *bufio.Reader
}

func verilate(t *testing.T, c hw.Config) (bench string) {
	t.Helper()
	design, err := hw.Build(c)
	require.NoError(t, err)
	var verilog bytes.Buffer
	require.NoError(t, design.WriteVerilog(&verilog))
	harness, err := os.ReadFile(filepath.Join("testdata", "serial_bench.cpp"))
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "bfcpu.v"), verilog.Bytes(), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "serial_bench.cpp"), harness, 0o600))

	build := exec.CommandContext(t.Context(), testenv.Tool(t, "verilator"), "--cc", "--exe", "--build", "-Wall", "-Wno-DECLFILENAME",
		"--x-assign", "unique", "-MAKEFLAGS", "OPT_FAST=-O1 OPT_GLOBAL=-O0", "--top-module", "bfcpu", "bfcpu.v", "serial_bench.cpp")
	build.Dir = dir
	log, err := build.CombinedOutput()
	require.NoError(t, err, "%s", log)
	return filepath.Join(dir, "obj_dir", "Vbfcpu")
}

func start(t *testing.T, bench string, c hw.Config, hostBaud float64) verilated {
	t.Helper()
	hostBit := strconv.FormatFloat(float64(c.BitClocks())*baud/hostBaud, 'f', -1, 64)
	cmd := exec.CommandContext(t.Context(), bench, hostBit, strconv.Itoa(sliceCycles(c)))
	to, err := cmd.StdinPipe()
	require.NoError(t, err)
	from, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	return verilated{t, to, bufio.NewReader(from)}
}

func (v verilated) exchange(in []byte) []byte {
	var size uint32
	_, err := v.to.Write(append(binary.NativeEndian.AppendUint32(nil, uint32(len(in))), in...))
	if !assert.NoError(v.t, err) || !assert.NoError(v.t, binary.Read(v.from, binary.NativeEndian, &size)) {
		return nil
	}
	out := make([]byte, size)
	_, err = io.ReadFull(v.from, out)
	assert.NoError(v.t, err)
	return out
}

func TestVerilogDoesTheSame(t *testing.T) {
	c := loader(echoer, func(c *hw.Config) { c.ClocksPerBit = 5 })
	bench := verilate(t, c)
	withRig(t, start(t, bench, c, baud), func(t *testing.T, r *rig) {
		sameAsBaked(t, r, c)
		r.types("\x03\x03")
		require.Contains(t, r.types("add one ,+. and a newline ,.\x04a\r"), "\r\nb\r\n\r\nhalted\r\n")
		require.Contains(t, r.types("[\x04"), "unmatched [")

		h := r.connect()
		for name, mishap := range mishaps {
			r.tamper(&r.to, onByte(50, mishap))
			output, _ := h.run(h.prepare(strings.Repeat("+.", 5), 1), nil, 0)
			require.Equal(t, "\x01\x02\x03\x04\x05", output, name)
		}
		h.Identity.Format++
		_, result := h.run(h.prepare("+>><<<-", 1), nil, 0)
		result.Cycles, result.RunCycles = 0, 0
		require.Equal(t, link.Result{Status: protocol.Fault, Command: 6, Cell: -1}, result)
	})
	for _, hostBaud := range []float64{baud * 0.98, baud * 1.02} {
		withRig(t, start(t, bench, c, hostBaud), func(t *testing.T, r *rig) {
			r.with(func() { r.latency = 16 * slice })
			echoesSlowly(t, r.connect(), sized(5000, 1<<20))
		})
	}
}
