package fpga

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/tool"
	"bfcpu/internal/files/safetext"
)

// ToolKind says where a tool comes from.
type ToolKind string

// The kinds of tool.
const (
	AnyTools    ToolKind = ""       // Native if one on PATH is new enough, else YoWASP.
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

// Tools finds every tool of that kind, and runs each to see that it works. A tool is
// listed again if a family needs a newer one. It tells say, if that is not nil, about
// any that is passed over or keeps it waiting.
func Tools(ctx context.Context, kind ToolKind, say func(string)) (tools []Tool) {
	add := func(t Tool) {
		if !slices.ContainsFunc(tools, func(u Tool) bool { return u.Name == t.Name && u.Path == t.Path && (u.Err == nil) == (t.Err == nil) }) {
			tools = append(tools, t)
		}
	}
	var yosys tool.Need
	for i, f := range device.Families {
		router := checkTool(ctx, f.Router, kind, say)
		// A Yosys that nobody needs might spend minutes compiling itself.
		if i == 0 || router.Path != "" && f.Yosys != yosys {
			yosys = f.Yosys
			add(checkTool(ctx, yosys, kind, say))
		}
		add(router)
		add(packerFor(ctx, f, router, kind, say))
	}
	return append(tools, checkTool(ctx, tool.Need{Name: tool.Flasher}, kind, say))
}

// toolsFor finds a family's Yosys, nextpnr and packer. It asks for nextpnr
// first, since that is the likeliest to be missing and Yosys the slowest to answer.
func toolsFor(ctx context.Context, f *device.Family, kind ToolKind, say func(string)) ([]Tool, error) {
	router := checkTool(ctx, f.Router, kind, say)
	if router.Err != nil {
		return nil, router.Err
	}
	yosys, packer := checkTool(ctx, f.Yosys, kind, say), packerFor(ctx, f, router, kind, say)
	return []Tool{yosys, router, packer}, errors.Join(yosys.Err, packer.Err)
}

// packerFor prefers the packer that came with the router, as the two must have the same chip database.
func packerFor(ctx context.Context, f *device.Family, router Tool, kind ToolKind, say func(string)) Tool {
	if t := checkTool(ctx, f.Packer, cmp.Or(router.Kind, kind), say); t.Err == nil || kind != AnyTools {
		return t
	}
	return checkTool(ctx, f.Packer, kind, say)
}

// checkTool is the first tool of that kind that is new enough or, with an Err, the reason why there is none.
func checkTool(ctx context.Context, need tool.Need, kind ToolKind, say func(string)) Tool {
	if say == nil {
		say = func(string) {}
	}
	candidates, err := tool.Candidates(need.Name, tool.Kind(kind))
	t := Tool{Name: need.Name, Err: err}
	for i, found := range candidates {
		t = Tool{Name: need.Name, Kind: ToolKind(found.Kind), Path: found.Path}
		if t.Version, t.Err = versionOf(ctx, found, say); t.Err != nil || need.MetBy(t.Version) {
			break
		}
		problem := fmt.Sprintf("%s is too old: %s or later is needed", t, need.Oldest)
		if t.Err = fmt.Errorf("%s; %s", problem, tool.Remedy(need.Name, tool.Kind(kind))); i+1 < len(candidates) {
			say("Passing over " + safetext.Line(t.Path) + ", since " + problem)
		}
	}
	return t
}

// patience is longer than a tool takes to give its version, unless it is compiling itself.
const patience = 3 * time.Second

func versionOf(ctx context.Context, t tool.Tool, say func(string)) (version string, err error) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		version, err = t.Version(ctx)
	}()
	select {
	case <-done:
	case <-time.After(patience):
		if t.Kind == tool.YoWASP {
			say("Waiting for " + t.Name + ": a YoWASP tool compiles itself on its first run, which can take minutes")
		}
		<-done
	}
	return version, err
}

func (t Tool) runner() tool.Tool {
	return tool.Tool{Name: t.Name, Path: t.Path, Kind: tool.Kind(t.Kind)}
}

// InstallTools puts pinned YoWASP packages for the iCE40 and the ECP5 in the user's
// cache, unless they are there already. It tells say what it is doing.
func InstallTools(ctx context.Context, say func(string)) error {
	return InstallToolsFor(ctx, device.ICE40.Name, say)
}

// InstallToolsFor is InstallTools, with whatever more a family needs: "ice40", "ecp5" or "gowin".
func InstallToolsFor(ctx context.Context, family string, say func(string)) error {
	i := slices.IndexFunc(device.Families, func(f *device.Family) bool { return f.Name == family })
	if i < 0 {
		return fmt.Errorf("there is no family of FPGAs named %q", family)
	}
	dir, err := tool.Home()
	if err != nil {
		return err
	}
	return tool.KitOf(device.Families[i].Router.Name).Install(ctx, dir, say)
}

// String is the tool's name and version.
func (t Tool) String() string {
	s := strings.TrimSpace(t.Name + " " + t.Version)
	if t.Kind == YoWASPTools {
		s += " (YoWASP)"
	}
	return s
}
