package web

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/web/internal/work"
)

var stubPage = fstest.MapFS{"index.html": {Data: []byte("page")}, "start.json": {Data: []byte("null")}}

func startWith(t *testing.T, text string) *Start {
	t.Helper()
	s := &Start{Config: hw.Config{Spec: machine.Default()}, Syntax: source.Options{EndMarker: '!'}, Level: 1}
	s.Config.CellBits = 16
	var err error
	s.Source, err = source.Parse("test", []byte(text), s.Syntax)
	require.NoError(t, err)
	return s
}

func get(t *testing.T, start *Start, address string) *httptest.ResponseRecorder {
	t.Helper()
	handler, err := serve(stubPage, start)
	require.NoError(t, err)
	reply := httptest.NewRecorder()
	handler.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, address, nil))
	return reply
}

func TestStartHoldsTheProgramAndItsMachine(t *testing.T) {
	got, err := work.FromJSON(get(t, startWith(t, "caf\xe9\r\n,.!in"), "http://127.0.0.1:1/start.json").Body.Bytes())
	require.NoError(t, err)
	want := work.Default()
	want.Source, want.Input = "café\n,.\n", "in"
	want.Machine.CellBits, want.Machine.Level, want.Machine.EndMarker = 16, 1, "!"
	assert.Equal(t, want, got)
	assert.Equal(t, "null", get(t, nil, "http://127.0.0.1:1/start.json").Body.String())
}

func TestBinaryInputComesAsAFile(t *testing.T) {
	got, err := work.FromJSON(get(t, startWith(t, ",.!\xff"), "http://127.0.0.1:1/start.json").Body.Bytes())
	require.NoError(t, err)
	assert.Equal(t, []byte{0xff}, got.InputBytes())
}

func TestOnlyThisComputersNamesAreServed(t *testing.T) {
	for host, want := range map[string]int{"localhost": 200, "127.0.0.1:80": 200, "[::1]:80": 200, "localhost.example:80": 403} {
		assert.Equal(t, want, get(t, nil, "http://"+host+"/").Code, host)
	}
}
