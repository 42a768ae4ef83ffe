package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"bfcpu/internal/testing/testenv"
)

// TestMain also puts this binary on PATH as bfcpu, for scripts and for exec.Command.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"bfcpu": main}) }

// TestScripts runs testdata/script/*.txtar. Beyond testscript's own, scripts have:
//
//	status N PROG ARGS   like exec, but the exit status must be N
//	tool NAME...         skip unless these are installed; in CI, fail
//	corpus FILE...       copy these files of the corpus here, or skip the rest if one is absent
//	unescape FILE        decode Go escapes such as \xff, and drop the final newline
//	$ROOT, $EXAMPLES
func TestScripts(t *testing.T) {
	root := testenv.Root(t)
	corpus := testenv.Corpus(t)
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		UpdateScripts:       testenv.Blessing(),
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			env.Setenv("HOME", filepath.Join(env.WorkDir, ".home"))
			env.Values[scriptTest{}] = env.T()
			return os.Mkdir(env.Getenv("HOME"), 0o750)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":   scriptStatus,
			"tool":     scriptTool,
			"unescape": scriptUnescape,
			"corpus": func(ts *testscript.TestScript, _ bool, names []string) {
				for _, name := range names {
					data, err := corpus.Read(name)
					if errors.Is(err, testenv.ErrAbsent) {
						skipScript(ts, strings.TrimPrefix(err.Error(), "skipped: "))
					}
					ts.Check(err)
					ts.Check(os.WriteFile(ts.MkAbs(name), data, 0o600))
				}
			},
		},
	})
}

// scriptTest is the key under which a script keeps its test.
type scriptTest struct{}

func skipScript(ts *testscript.TestScript, why string) {
	if t, ok := ts.Value(scriptTest{}).(testscript.T); ok {
		t.Skip("skipped: " + why)
	}
}

func scriptStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROG ARGS")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status is %d, want %s", got, args[0])
	}
}

func scriptTool(ts *testscript.TestScript, _ bool, names []string) {
	for _, name := range names {
		if _, err := exec.LookPath(name); err != nil {
			if testenv.InCI() {
				ts.Check(err)
			}
			skipScript(ts, name+" is not installed")
		}
	}
}

func scriptUnescape(ts *testscript.TestScript, _ bool, files []string) {
	for _, file := range files {
		text, err := strconv.Unquote(`"` + strings.TrimSuffix(ts.ReadFile(file), "\n") + `"`)
		ts.Check(err)
		ts.Check(os.WriteFile(ts.MkAbs(file), []byte(text), 0o600))
	}
}
