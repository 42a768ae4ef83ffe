package wave_test

import (
	"encoding/json"
	"flag"
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"bfcpu/sim/wave"
)

var daisen = flag.String("daisen", "", "the `PATH` of Akita's viewer, for TestDaisenServesATrace")

func TestDaisenServesATrace(t *testing.T) {
	if *daisen == "" {
		t.Skip("skipped: Daisen needs cgo to build; make check-daisen runs this")
	}
	path := filepath.Join(t.TempDir(), "trace.sqlite3")
	o := job{code: ",+.", input: "A"}.record(t, wave.Options{Window: around(t, "start", 0, 1000), Trace: path})
	require.NoError(t, o.err)

	free, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, free.Close())
	server := exec.CommandContext(t.Context(), *daisen, "-http", free.Addr().String(), "-sqlite", path)
	require.NoError(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() })

	client := http.Client{Transport: &http.Transport{}} // It uses no proxy.
	get := func(query string, answer any) bool {
		reply, err := client.Get("http://" + free.Addr().String() + "/api/" + query)
		if err != nil {
			return false
		}
		defer reply.Body.Close()
		return json.NewDecoder(reply.Body).Decode(answer) == nil
	}
	var places []string
	require.Eventually(t, func() bool { return get("compnames", &places) }, time.Minute, 50*time.Millisecond)
	require.Subset(t, places, []string{"CPU.Words", "CPU.Stage4Execute", "UART.RX", "UART.TX"})

	type task struct {
		What  string  `json:"what"`
		Start float64 `json:"start_time"`
		End   float64 `json:"end_time"`
	}
	var tasks []task
	require.True(t, get("trace?kind=Simulation", &tasks))
	require.Equal(t, []task{{"window", float64(o.First) * 10_000, float64(o.Last+1) * 10_000}}, tasks)
	require.True(t, get("trace?where=UART.TX", &tasks))
	require.Len(t, tasks, 1)
	require.Equal(t, "'B'", tasks[0].What)
}
