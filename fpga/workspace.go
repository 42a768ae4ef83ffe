package fpga

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"bfcpu/fpga/internal/device"
	"bfcpu/internal/files/safetext"
)

// workspace lets a build work beside an earlier one, and replace it only when it
// has succeeded. It touches no name in the user's folder but those of a build.
type workspace struct {
	dir     string
	scratch string // Inside dir, so that files move without being copied.
	created bool   // dir was not there before.
}

// failedFolder, inside the user's, keeps the files of the last build if that failed.
const failedFolder = "failed"

// buildFiles lists every name that a build can leave, the report last.
func buildFiles() []string {
	names := []string{verilogFile, scriptFile, netlistFile, device.PlacedFile, device.DelaysFile, timingFile, synthLog, routeLog, packLog}
	for _, f := range device.Families {
		names = append(names, f.ConstraintsFile, f.RoutedFile, f.BitstreamFile)
	}
	slices.Sort(names)
	return append(slices.Compact(names), reportFile)
}

func newWorkspace(dir string) (*workspace, error) {
	_, err := os.Stat(dir)
	w := &workspace{dir: dir, created: errors.Is(err, fs.ErrNotExist)}
	if err = os.MkdirAll(dir, 0o777); err == nil {
		w.scratch, err = os.MkdirTemp(dir, ".bfcpu-build-")
	}
	if err != nil {
		return nil, folderErrorf("cannot build in %s: %w", safetext.Line(dir), cause(err))
	}
	// Found later, this would leave half of each build.
	for _, name := range buildFiles() {
		if info, err := os.Lstat(filepath.Join(dir, name)); err == nil && info.IsDir() {
			w.remove()
			return nil, folderErrorf("cannot build in %s: %s is a folder", safetext.Line(dir), name)
		}
	}
	return w, nil
}

// publish replaces the earlier build. The report moves last and holds the
// bitstream's digest, so Flash notices if the machine dies half way.
func (w *workspace) publish() error {
	_, noEarlierBuild := readReport(w.dir)
	if err := w.moveTo(w.dir, noEarlierBuild == nil); err != nil {
		return folderErrorf("cannot write in %s: %w", safetext.Line(w.dir), cause(err))
	}
	failed := filepath.Join(w.dir, failedFolder)
	if _, err := os.Stat(filepath.Join(failed, scriptFile)); err == nil {
		_ = w.moveTo(failed, true) // The scratch folder is empty, so this only removes.
		_ = os.Remove(failed)
	}
	return nil
}

func (w *workspace) keepFailed() (string, error) {
	failed := filepath.Join(w.dir, failedFolder)
	if err := os.MkdirAll(failed, 0o777); err != nil {
		return "", err
	}
	return failed, w.moveTo(failed, true)
}

// moveTo moves the files that the build made, and may remove from dir those that it did not.
func (w *workspace) moveTo(dir string, removeStale bool) error {
	for _, name := range buildFiles() {
		err := os.Rename(filepath.Join(w.scratch, name), filepath.Join(dir, name))
		if errors.Is(err, fs.ErrNotExist) && removeStale {
			err = os.Remove(filepath.Join(dir, name))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (w *workspace) remove() {
	_ = os.RemoveAll(w.scratch)
	if w.created {
		_ = os.Remove(w.dir) // Only if it is empty.
	}
}
