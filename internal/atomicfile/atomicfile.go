// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// pending holds the temporary files that exist.
var pending = struct {
	sync.Mutex
	files     map[*os.File]bool
	abandoned bool
}{files: map[*os.File]bool{}}

// Abandon removes the temporary files, and lets no new one be made. It is for a
// program that is about to end without waiting for Write to return.
func Abandon() {
	pending.Lock()
	defer pending.Unlock()
	for file := range pending.files {
		file.Close()
		os.Remove(file.Name())
	}
	pending.abandoned = true
}

// Check returns the error that Write would meet in creating the file, so that it
// can be reported before a long calculation.
func Check(path string) error {
	file, _, err := create(path)
	if err == nil {
		discard(file)
	}
	return err
}

// create opens a temporary file beside the target, which is path with its symbolic links followed.
func create(path string) (file *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	old, statErr := os.Stat(target)
	switch {
	case path == "":
		return nil, "", errors.New("the name of the file to write is empty")
	case statErr == nil && old.IsDir():
		return nil, "", fmt.Errorf("cannot write %s: it is a folder", path)
	case statErr == nil && !old.Mode().IsRegular():
		return nil, "", fmt.Errorf("cannot write %s: it is a device or a pipe, and only an ordinary file can be replaced whole", path)
	case statErr != nil && !errors.Is(statErr, fs.ErrNotExist):
		return nil, "", cannotWrite(path, statErr)
	}
	pending.Lock()
	defer pending.Unlock()
	if pending.abandoned {
		return nil, "", fmt.Errorf("cannot write %s: the program is ending", path)
	}
	file, err = os.OpenFile(filepath.Join(filepath.Dir(target), fmt.Sprintf(".beadref-%x.tmp", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, "", fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(target))
	case err != nil:
		return nil, "", cannotWrite(path, err)
	}
	pending.files[file] = true
	return file, target, nil
}

// cannotWrite names the user's file in place of the temporary one.
func cannotWrite(path string, err error) error {
	return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
}

// discard does nothing to a file that has been renamed.
func discard(file *os.File) {
	pending.Lock()
	defer pending.Unlock()
	file.Close()
	os.Remove(file.Name())
	delete(pending.files, file)
}

// Write calls fill on a temporary file beside path, and renames it to path only
// once it is safely on disk. After any error, the old file is untouched. An
// existing file keeps its permissions, and a symbolic link is followed.
func Write(path string, fill func(io.Writer) error) (err error) {
	file, target, err := create(path)
	if err != nil {
		return err
	}
	defer func() {
		discard(file)
		var onFile *fs.PathError
		if errors.As(err, &onFile) && onFile.Path == file.Name() {
			err = cannotWrite(path, onFile)
		}
	}()
	if old, err := os.Stat(target); err == nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	for _, finish := range []func() error{buffered.Flush, file.Sync, file.Close} {
		if err := finish(); err != nil {
			return err
		}
	}
	if err := os.Rename(file.Name(), target); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}
