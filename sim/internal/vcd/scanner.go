package vcd

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// maxWord bounds the memory that a file with no white space can take, and the time that one with nothing else can.
const maxWord = 4 << 20

// margin is how much the buffer has after a word, for atLineEnd, unless the file has less.
const margin = 64

// Error is a place where a file is not a dump.
type Error struct {
	Name    string
	Line    int
	Problem string
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s", e.Name, e.Line, e.Problem) }

// scanner splits text at white space. Unlike bufio.Scanner it knows the line of each word.
type scanner struct {
	name     string
	source   io.Reader
	buffer   []byte
	at       int
	line     int // The line of the byte at which scanning stands.
	wordLine int // The line of the last word.
	err      error
}

// word returns the next word, which the next call overwrites. At the end the error is io.EOF.
func (s *scanner) word() ([]byte, error) {
	for blank := 0; ; {
		start := s.at
		for ; start < len(s.buffer) && s.buffer[start] <= ' '; start++ {
			switch s.buffer[start] {
			case '\n':
				s.line++
			case 0:
				s.wordLine = s.line
				return nil, s.errorf("this is not a dump: it has a zero byte, and a VCD is text")
			}
		}
		if blank += start - s.at; blank > maxWord {
			return nil, s.errorf("this is not a dump: more than %d bytes of white space follow", maxWord)
		}
		end := start
		for end < len(s.buffer) && s.buffer[end] > ' ' {
			end++
		}
		switch s.at = start; {
		case end+margin >= len(s.buffer) && s.err == nil:
			s.refill()
		case end < len(s.buffer) || end > start && errors.Is(s.err, io.EOF):
			s.at, s.wordLine = end, s.line
			return s.buffer[start:end], nil
		default:
			return nil, s.err
		}
	}
}

func (s *scanner) refill() {
	rest := s.buffer[s.at:]
	if len(rest) >= maxWord {
		s.wordLine = s.line
		s.err = s.errorf("a word is longer than %d bytes", maxWord)
		return
	}
	if len(rest) == cap(s.buffer) {
		s.buffer = make([]byte, 0, max(2*len(rest), 64<<10))
	}
	s.buffer, s.at = append(s.buffer[:0], rest...), 0
	// A long word is scanned again after each refill, so each fills the buffer.
	for len(s.buffer) < cap(s.buffer) && s.err == nil {
		var n int
		n, s.err = s.source.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer = s.buffer[:len(s.buffer)+n]
	}
	if s.err != nil && !errors.Is(s.err, io.EOF) {
		s.err = fmt.Errorf("cannot read %s: %w", s.name, s.err)
	}
}

// atLineEnd reports whether the buffer has no more words on the line of the last.
func (s *scanner) atLineEnd() bool {
	rest := bytes.TrimLeft(s.buffer[s.at:], " \t")
	return len(rest) == 0 || rest[0] == '\n'
}

// atFileEnd reports whether nothing follows the last word, not even the end of its line.
func (s *scanner) atFileEnd() bool { return s.at == len(s.buffer) && errors.Is(s.err, io.EOF) }

// skipLine drops what the buffer has of the present line.
func (s *scanner) skipLine() {
	line, _, _ := bytes.Cut(s.buffer[s.at:], []byte("\n"))
	s.at += len(line)
}

// inside returns the next word of something that the file must not end in.
func (s *scanner) inside(what string) ([]byte, error) {
	word, err := s.word()
	if errors.Is(err, io.EOF) {
		err = s.errorf("the file ends inside %s", what)
	}
	return word, err
}

// section reads up to $end, and returns at most the first keep words.
func (s *scanner) section(keyword string, keep int) ([]string, error) {
	var words []string
	for {
		word, err := s.inside(keyword)
		if err != nil || string(word) == "$end" {
			return words, err
		}
		if len(words) < keep {
			words = append(words, string(word))
		}
	}
}

func (s *scanner) errorf(format string, args ...any) error {
	return &Error{s.name, s.wordLine + 1, fmt.Sprintf(format, args...)}
}

// quote makes a word of the file fit for a message.
func quote[T string | []byte](word T) string {
	const most = 40
	if len(word) > most {
		return strconv.Quote(string(word[:most])) + "..."
	}
	return strconv.Quote(string(word))
}
