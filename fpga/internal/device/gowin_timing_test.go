package device

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestGowinMend(t *testing.T) {
	got, err := gowinMend([]byte(`{"modules": {"top": {"cells": {
		"and": {"type": "LUT2", "parameters": {"INIT": "1000"}},
		"rom": {"type": "SPX9", "connections": {"CE": [5], "OCE": ["1"]}},
		"queue": {"type": "SDPB", "connections": {"CEA": [6], "CEB": [7], "OCE": ["1"]}},
		"ram": {"type": "DPB", "parameters": {"BIT_WIDTH_0": "1", "WRITE_MODE1": "0", "INIT_RAM_0A": "1", "RESET_MODE": "SYNC"},
			"connections": {"ADA": [1], "CEA": [2], "CEB": [3], "OCEA": ["1"], "OCEB": ["1"], "DOB": [4]}, "port_directions": {"DOB": "output"}}}}}}`), "top")
	require.NoError(t, err)
	assert.JSONEq(t, `{"modules": {"top": {"cells": {
		"and": {"type": "LUT4", "parameters": {"INIT": "1000100010001000"}},
		"rom": {"type": "SPX9", "connections": {"CE": [5], "OCE": [5]}},
		"queue": {"type": "SDPB", "connections": {"CEA": [6], "CEB": [7], "OCE": [7]}},
		"ram": {"type": "DPB", "parameters": {"BIT_WIDTH_1": "1", "WRITE_MODE0": "0", "INIT_RAM_0A": "1", "RESET_MODE": "SYNC"},
			"connections": {"ADB": [1], "CEB": [2], "CEA": [3], "OCEB": [2], "OCEA": [3], "DOA": [4]},
			"port_directions": {"DOA": "output"}}}}}}`, string(got))
}

// A loop from port B of a RAM, through a LUT that has no delays of its own, back to port B.
func TestGowinRetimeCountsWhatNextpnrLeavesOut(t *testing.T) {
	timing, err := gowinRetime(`
		(INTERCONNECT pll/CLKOUT ram/CLKB (0:0:0) (0:0:0))
		(INTERCONNECT ram/DOB0 added/I3 (1000:1000:1000) (1000:1000:1000))
		(INTERCONNECT added/F ram/ADB5 (300:300:300) (300:300:300))
		(CELLTYPE "rPLL")
		(INSTANCE pll)
		(CELLTYPE "LUT4")
		(INSTANCE other)
		(IOPATH I3 F (600:600:600) (600:600:600))
		(CELLTYPE "LUT4")
		(INSTANCE added)
		(CELLTYPE "DP")
		(INSTANCE ram)
		(IOPATH CLKA DOA0 (3000:3000:3000) (3000:3000:3000))
		(SETUPHOLD (posedge ADA5) (posedge CLKA) (100:100:100) (0:0:0))`)
	require.NoError(t, err)
	assert.InDelta(t, 200, timing.FmaxMHz, 1e-9)
}
