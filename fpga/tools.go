package fpga

import (
	"context"
	"strings"
	"time"

	"bfcpu/fpga/internal/tool"
)

// ToolKind says where a tool comes from.
type ToolKind string

// The kinds of tool.
const (
	AnyTools    ToolKind = ""       // Native if it is on PATH, else YoWASP.
	NativeTools ToolKind = "native" // A program on PATH.
	YoWASPTools ToolKind = "yowasp" // A WebAssembly build from PyPI.
)

// Tool is one of the programs that Build and Flash run.
type Tool struct {
	Name    string   `json:"name"`
	Kind    ToolKind `json:"kind"`
	Version string   `json:"version,omitempty"` // icepack has none.
	Path    string   `json:"-"`                 // Empty if it was not found.
	Err     error    `json:"-"`                 // Why it cannot be used.
}

// Tools finds every tool of that kind, and runs each to see that it works. It
// tells say, if that is not nil, about any that keeps it waiting.
func Tools(ctx context.Context, kind ToolKind, say func(string)) []Tool {
	tools := make([]Tool, len(tool.Names))
	for i, name := range tool.Names {
		tools[i] = checkTool(ctx, name, kind, say)
	}
	return tools
}

// patience is longer than a tool takes to give its version, unless it is compiling itself.
const patience = 3 * time.Second

func checkTool(ctx context.Context, name string, kind ToolKind, say func(string)) Tool {
	found, err := tool.Find(name, tool.Kind(kind))
	t := Tool{Name: name, Kind: ToolKind(found.Kind), Path: found.Path, Err: err}
	if err != nil {
		return t
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		t.Version, t.Err = found.Version(ctx)
	}()
	select {
	case <-done:
	case <-time.After(patience):
		if say != nil && found.Kind == tool.YoWASP {
			say("Waiting for " + name + ": a YoWASP tool compiles itself on its first run, which can take minutes")
		}
		<-done
	}
	return t
}

func (t Tool) runner() tool.Tool {
	return tool.Tool{Name: t.Name, Path: t.Path, Kind: tool.Kind(t.Kind)}
}

// InstallTools puts pinned YoWASP packages in the user's cache, unless they are
// there already. It tells say what it is doing.
func InstallTools(ctx context.Context, say func(string)) error {
	dir, err := tool.Home()
	if err != nil {
		return err
	}
	return tool.Install(ctx, dir, say)
}

// String is the tool's name and version.
func (t Tool) String() string {
	s := strings.TrimSpace(t.Name + " " + t.Version)
	if t.Kind == YoWASPTools {
		s += " (YoWASP)"
	}
	return s
}
