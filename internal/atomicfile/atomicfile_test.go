package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestAFileIsWholeOrUntouched(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "table")
	long := strings.Repeat("new", 1<<16)
	for _, step := range []struct {
		text, want string
		failure    error
	}{{"old", "old", nil}, {long, "old", syscall.ENOSPC}, {long, long, nil}} {
		err := Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, step.text)
			return errors.Join(err, step.failure)
		})
		content, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(folder); !errors.Is(err, step.failure) || string(content) != step.want || len(files) != 1 {
			t.Errorf("%v left %d bytes and %d files", err, len(content), len(files))
		}
	}
	for _, bad := range []string{folder, filepath.Join(folder, "missing", "table")} {
		if err := Write(bad, func(io.Writer) error { return nil }); err == nil || !strings.Contains(err.Error(), "cannot write "+bad) {
			t.Errorf("%s: %v", bad, err)
		}
	}
}

func TestNoTemporaryFileOutlivesAPanicOrAnAbandonedWrite(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "table")
	expectNothing := func(when string) {
		if files, _ := os.ReadDir(folder); len(files) != 0 {
			t.Errorf("%s left %v", when, files)
		}
	}
	if err := Check(path); err != nil {
		t.Error(err)
	}
	expectNothing("a check")
	func() {
		defer func() { _ = recover() }()
		_ = Write(path, func(io.Writer) error { panic("in the middle") })
	}()
	expectNothing("a panic")
	defer func() { pending.abandoned = false }()
	err := Write(path, func(io.Writer) error {
		Abandon()
		expectNothing("abandoning")
		return nil
	})
	if expectNothing("an abandoned write"); err == nil || Check(path) == nil {
		t.Error("an abandoned write succeeded, or a later one could")
	}
}
