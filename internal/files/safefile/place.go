package safefile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// place is where a name leads, and so how to write there.
type place struct {
	path    string
	replace bool        // Write beside path, then rename.
	old     fs.FileInfo // The file to be replaced, if any.
	stream  *os.File    // Already open, and not ours to close.
}

func find(path string) (place, error) {
	switch path {
	case "":
		return place{}, errors.New("the file name is empty")
	case "-":
		return place{stream: os.Stdout}, nil
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		path, err = follow(path)
		return place{path: path, replace: true}, err
	}
	if err != nil {
		return place{}, err
	}
	if info.IsDir() {
		return place{}, errors.New("it is a directory")
	}
	// Replacing the file behind /dev/stdout would lose all else that is printed there.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && os.SameFile(info, open) {
			return place{stream: stream}, nil
		}
	}
	if !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/") {
		return place{path: path}, nil
	}
	// A rename would get round the file's own write protection.
	old, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return place{}, err
	}
	_ = old.Close()
	path, err = follow(path)
	return place{path: path, replace: true, old: info}, err
}

// follow resolves symbolic links, even to a file that does not exist yet, so
// that the link stays and its target is replaced.
func follow(path string) (string, error) {
	const maxLinks = 64
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		if info, _ := os.Lstat(path); info == nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil
		}
		if path, err = os.Readlink(path); err != nil {
			return "", err
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path
		}
	}
	return "", errors.New("too many levels of symbolic links")
}
