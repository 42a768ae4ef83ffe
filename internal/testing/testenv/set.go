package testenv

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

// ErrAbsent is the error for a file that a test must do without, and that is no one's mistake.
var ErrAbsent = errors.New("skipped")

// Set is a collection of other people's programs, which the project lists but does not hold.
// For a set called NAME, testdata/NAME/files.tsv lists the files and manifest.tsv the runs.
// The files are in the folder that $BFCPU_NAME gives, or else in ../shared/NAME. That folder
// is either a clone of the repository that they come from, or holds them side by side.
type Set struct {
	name  string
	lists string // The folder of files.tsv and manifest.tsv.
	dir   string
	given bool // The user named dir, so it is an error if it is not there.
	files map[string]listedFile
}

type listedFile struct {
	path   string // In a clone; empty if the file is not in that repository.
	sha256 string
	text   []byte // The whole file, if the list holds it.
}

// Corpus is the set behind the published figures.
func Corpus(t testing.TB) *Set {
	t.Helper()
	return OpenSet(t, "corpus")
}

// OpenSet reads the list of a set's files. It does not look for them yet.
func OpenSet(t testing.TB, name string) *Set {
	t.Helper()
	s := &Set{name: name, lists: filepath.Join(Root(t), "testdata", name), files: map[string]listedFile{}}
	s.dir = os.Getenv("BFCPU_" + strings.ToUpper(name))
	s.given = s.dir != ""
	switch {
	case !s.given:
		s.dir = filepath.Join(shared(t), name)
	case !filepath.IsAbs(s.dir): // Each package's tests run in its own folder, but make runs in the root.
		s.dir = filepath.Join(Root(t), s.dir)
	}
	for _, f := range table(t, filepath.Join(s.lists, "files.tsv")) {
		file := listedFile{path: orEmpty(f["path"]), sha256: f["sha256"]}
		if f["text"] != "-" {
			text, err := strconv.Unquote(f["text"])
			require.NoError(t, err, f["name"])
			file.text = []byte(text)
		}
		s.files[f["name"]] = file
	}
	return s
}

// Names lists the set's files, in order.
func (s *Set) Names() []string { return slices.Sorted(maps.Keys(s.files)) }

// Read gives a file's contents, after checking their digest.
func (s *Set) Read(name string) ([]byte, error) {
	file, listed := s.files[name]
	if !listed {
		return nil, fmt.Errorf("%s is not listed in %s", name, filepath.Join(s.lists, "files.tsv"))
	}
	data, place := file.text, "the text of "+name
	if data == nil {
		var err error
		if place, err = s.find(name); err != nil {
			return nil, err
		}
		if data, err = os.ReadFile(place); err != nil {
			return nil, err
		}
	}
	if sum := sha256.Sum256(data); hex.EncodeToString(sum[:]) != file.sha256 {
		return nil, fmt.Errorf("%s has the SHA-256 digest %x, not %s; %s", place, sum, file.sha256, s.advice())
	}
	return data, nil
}

// open checks that the set's folder is there.
func (s *Set) open() error {
	_, err := os.Stat(s.dir)
	switch {
	case err == nil:
		return nil
	case s.given:
		return fmt.Errorf("cannot open the %s: %w", s.name, err)
	}
	return fmt.Errorf("%w: the optional %s is not in %s; docs/verification.md says how to get it", ErrAbsent, s.name, s.dir)
}

// find gives the path of a listed file.
func (s *Set) find(name string) (string, error) {
	if err := s.open(); err != nil {
		return "", err
	}
	inClone := s.files[name].path
	for _, place := range []string{inClone, name} {
		path := filepath.Join(s.dir, filepath.FromSlash(place))
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return path, nil
		}
	}
	if inClone == "" {
		return "", fmt.Errorf("%w: %s is not from the public repository, and %s does not have it", ErrAbsent, name, s.dir)
	}
	return "", fmt.Errorf("%s has no %s; %s", s.dir, inClone, s.advice())
}

func (s *Set) advice() string {
	return fmt.Sprintf("check out the commit that testdata/%s/files.tsv names, with line ends unchanged", s.name)
}

// File gives a file's contents. The test is skipped if the file is absent.
func (s *Set) File(t testing.TB, name string) []byte {
	t.Helper()
	data, err := s.Read(name)
	if errors.Is(err, ErrAbsent) {
		t.Skip(err)
	}
	require.NoError(t, err)
	return data
}

// has reports whether a file is there, and logs why if it is not.
func (s *Set) has(t testing.TB, name string) bool {
	t.Helper()
	_, err := s.Read(name)
	if errors.Is(err, ErrAbsent) {
		t.Log(err)
		return false
	}
	require.NoError(t, err)
	return true
}

// Row is one run of a program in a set. Every one halts.
type Row struct {
	Name     string // Unique: the name of the output file, without .out.
	Path     string // The program's file.
	Source   []byte
	Input    []byte
	Output   []byte
	Spec     machine.Spec
	Commands uint64 // What a plain interpreter executes.
	Cells    int    // The highest cell touched, plus one; 0 if the manifest does not say.
	SpeedSet bool
}

// Runs lists the runs whose programs are there. The test is skipped if the whole set is absent.
func (s *Set) Runs(t testing.TB) []Row {
	t.Helper()
	if err := s.open(); errors.Is(err, ErrAbsent) {
		t.Skip(err)
	}
	var rows []Row
	for _, f := range table(t, filepath.Join(s.lists, "manifest.tsv")) {
		if !s.has(t, f["program"]) {
			continue
		}
		path, err := s.find(f["program"])
		require.NoError(t, err)
		row := Row{
			Name:     strings.TrimSuffix(f["output"], ".out"),
			Path:     path,
			Source:   s.File(t, f["program"]),
			Output:   s.File(t, f["output"]),
			Spec:     spec(t, f),
			Commands: number(t, f["commands"]),
			SpeedSet: f["speed_set"] == "yes",
		}
		if f["input"] != "-" {
			row.Input = s.File(t, f["input"])
		}
		if cells, known := f["cells"]; known {
			row.Cells = int(number(t, cells))
		}
		rows = append(rows, row)
	}
	return rows
}

// Manifest lists the runs of the corpus.
func Manifest(t testing.TB) []Row {
	t.Helper()
	return Corpus(t).Runs(t)
}
