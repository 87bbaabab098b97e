package golden

import (
	"fmt"
	"os"
)

// spoolBytes is how much a spool keeps in memory.
const spoolBytes = 8 << 20

// A spool is bytes that are written once and then read at any place.
type spool struct {
	pending []byte
	file    *os.File // nil while everything fits in pending
	size    int64
}

// append returns the place at which the bytes end.
func (s *spool) append(bytes []byte) (end int64, err error) {
	s.pending, s.size = append(s.pending, bytes...), s.size+int64(len(bytes))
	if len(s.pending) < spoolBytes {
		return s.size, nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "beadref-rows-"); err != nil {
			return 0, fmt.Errorf("a table this large needs a temporary file: %w", err)
		}
		// Where an open file can lose its name, no way of ending leaves it behind.
		os.Remove(s.file.Name())
	}
	return s.size, s.flush()
}

// flush must follow the last append.
func (s *spool) flush() error {
	if s.file == nil {
		return nil
	}
	_, err := s.file.Write(s.pending)
	if s.pending = s.pending[:0]; err != nil {
		return fmt.Errorf("a table this large needs room for a temporary file: %w", err)
	}
	return nil
}

func (s *spool) read(start, end int64) (string, error) {
	if s.file == nil {
		return string(s.pending[start:end]), nil
	}
	bytes := make([]byte, end-start)
	_, err := s.file.ReadAt(bytes, start)
	return string(bytes), err
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	defer os.Remove(s.file.Name())
	return s.file.Close()
}
