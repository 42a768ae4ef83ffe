package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"bfcpu/hw"
	"bfcpu/web"
)

func init() { register(newWebCommand) }

type webFlags struct {
	machineFlags
	noOpen bool
}

// usualAddress is tried first, since a browser keeps saved work by address.
const usualAddress, anyAddress = "127.0.0.1:8327", "127.0.0.1:0"

func newWebCommand() *cobra.Command {
	f := &webFlags{}
	f.optionalProgram = true
	cmd := &cobra.Command{
		Use:   "web [PROG]",
		Short: "Open the processor in a browser",
		Long: `Serve a page on which the processor runs, and open it in a browser, until Ctrl-C.

The page has an editor, a live drawing of the pipeline, a debugger, a profile and
waveforms. It starts with PROG and the machine flags. It is served to this computer
only, and its address is the first line on standard output.`,
		Example: `  bfcpu web
  bfcpu web example:rot13.b -O1 --no-open`,
		RunE: f.run,
	}
	cmd.Flags().BoolVar(&f.noOpen, "no-open", false, "print the address, and open no browser")
	f.bind(cmd)
	return cmd
}

func (f *webFlags) run(cmd *cobra.Command, args []string) error {
	j, err := f.load(args)
	if err != nil {
		return err
	}
	var start *web.Start
	chosen := j.source != nil
	cmd.Flags().Visit(func(flag *pflag.Flag) { chosen = chosen || flag.Name != "no-open" })
	if chosen {
		start = &web.Start{Source: j.source, Config: hw.Config{Spec: j.Spec}, Syntax: j.Syntax, Level: j.Level}
	}
	handler, err := web.Handler(start)
	if err != nil {
		return badInput(err)
	}

	listener, err := net.Listen("tcp", usualAddress)
	if err != nil {
		listener, err = net.Listen("tcp", anyAddress)
	}
	if err != nil {
		return err
	}
	defer listener.Close()
	address := "http://" + listener.Addr().String() + "/"
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), address); err != nil {
		return err
	}
	cmd.PrintErrln("Serving the page until Ctrl-C.")
	if !f.noOpen {
		go func() {
			if err := openBrowser(address); err != nil {
				cmd.PrintErrf("bfcpu: could not start a browser (%v); open the address yourself\n", err)
			}
		}()
	}

	server := &http.Server{Handler: handler, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(cmd.Context(), func() { _ = server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil // Ctrl-C is the usual way to end.
}

func openBrowser(address string) error {
	switch runtime.GOOS {
	case "darwin":
		return exec.Command("open", address).Run()
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", address).Run()
	}
	return exec.Command("xdg-open", address).Run()
}
