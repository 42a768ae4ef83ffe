package ptyboard

import (
	"bufio"
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/sim"
)

// served is a client of a board. Stop ends the server, and returns how many cycles it simulated.
type served struct {
	*os.File
	t      *testing.T
	screen *bufio.Reader
	stop   func() uint64
}

func serve(t *testing.T) served {
	t.Helper()
	board, err := sim.New(hw.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 64}, ProgramWords: 64}, sim.Options{TwoWires: true})
	require.NoError(t, err)
	t.Cleanup(board.Close)
	port, err := Open()
	require.NoError(t, err)
	t.Cleanup(func() { _ = port.Close() })
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_ = port.Serve(ctx, board)
	}()
	stop := func() uint64 {
		cancel()
		<-ended
		return board.Cycles()
	}
	t.Cleanup(func() { stop() })

	client, err := os.OpenFile(port.Path(), os.O_RDWR|unix.O_NOCTTY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _ = client.Close() })
	require.NoError(t, client.SetDeadline(time.Now().Add(2*time.Minute)))
	return served{client, t, bufio.NewReader(client), stop}
}

func (s served) typeUntil(keys, want string) (shown string) {
	s.t.Helper()
	_, err := s.WriteString(keys)
	require.NoError(s.t, err)
	for !strings.HasSuffix(shown, want) {
		b, err := s.screen.ReadByte()
		require.NoError(s.t, err, "after %q", shown)
		shown += string([]byte{b})
	}
	return shown
}

func TestNoCyclePassesWhileTheBoardWaits(t *testing.T) {
	const byteCycles = 10 * hw.DefaultClocksPerBit
	s := serve(t)
	bytes := len(s.typeUntil("", "bfcpu> "))
	time.Sleep(200 * time.Millisecond)
	bytes += len(s.typeUntil(",.,\x04\xff", "\xff"))
	time.Sleep(200 * time.Millisecond)
	require.Less(t, s.stop(), uint64((bytes+6*stretchBytes)*byteCycles))
}

func TestServerEndsThoughNobodyReads(t *testing.T) {
	s := serve(t)
	s.typeUntil("+[.]\x04", "\x01\x01\x01")
	time.Sleep(200 * time.Millisecond)
	require.NotZero(t, s.stop())
}

func TestKilledClientLocksNobodyOut(t *testing.T) {
	s := serve(t)
	control(s.File, func(fd int) { require.NoError(t, unix.IoctlSetInt(fd, unix.TIOCEXCL, 0)) })
	s.typeUntil("\x04", "halted")
	control(s.File, func(fd int) {
		exclusive, err := unix.IoctlGetInt(fd, unix.TIOCGEXCL)
		require.NoError(t, err)
		require.Zero(t, exclusive)
	})
}
