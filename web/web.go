// Package web serves the page on which the processor runs in a browser. Only
// the command uses it. docs/web.md is the page's manual.
package web

import (
	"encoding/json"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"strings"
	"unicode/utf8"

	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/target"
	"bfcpu/web/internal/work"
)

// page is the built page, if this binary has one.
var page fs.FS

// Start is what the page opens with.
type Start struct {
	Source *source.Program // If nil, the page has an example.
	Config hw.Config
	Syntax source.Options
	Level  int
}

// Handler serves the page to a browser on this computer. With no start, the page opens as it was left.
func Handler(start *Start) (http.Handler, error) {
	if page == nil {
		return nil, errors.New("this bfcpu was built without the page, which needs Node.js; " +
			"use a release's archive, or run 'make install' in a checkout")
	}
	return serve(page, start)
}

func serve(page fs.FS, start *Start) (http.Handler, error) {
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(page))
	if start != nil {
		text, err := start.encode()
		if err != nil {
			return nil, err
		}
		routes.HandleFunc("GET /start.json", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "application/json")
			_, _ = w.Write(text) // The browser has gone.
		})
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Another site could otherwise point its own name here, and read the program.
		if !isLoopback(r.Host) {
			http.Error(w, "bfcpu web answers only to localhost and 127.0.0.1", http.StatusForbidden)
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		routes.ServeHTTP(w, r)
	}), nil
}

func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}

func (s *Start) encode() ([]byte, error) {
	w := work.Default()
	w.Machine = work.Describe(target.Settings{Spec: s.Config.Spec, Syntax: s.Syntax, Level: s.Level, ClocksPerBit: s.Config.BitClocks()})
	if s.Source == nil {
		return json.Marshal(map[string]any{"machine": w.Machine})
	}
	var text strings.Builder
	for n := range s.Source.Lines() {
		text.WriteString(s.Source.Line(n+1) + "\n")
	}
	if w.Source = text.String(); utf8.Valid(s.Source.Input) {
		w.Input = string(s.Source.Input)
	} else {
		w.InputFile = &work.File{Name: "after the end marker", Data: s.Source.Input}
	}
	if err := w.CheckSize(); err != nil {
		return nil, err
	}
	return json.Marshal(w)
}
