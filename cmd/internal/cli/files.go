package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/beadref/beadref/golden"
)

// openInput opens a file, or standard input for "-".
func openInput(ctx context.Context, path string) (io.ReadCloser, error) {
	if path != "-" {
		return os.Open(path)
	}
	// A read from a terminal or a silent pipe would outlast an interrupt.
	reader, writer := io.Pipe()
	go func() {
		_, err := io.Copy(writer, os.Stdin)
		writer.CloseWithError(err)
	}()
	context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	return reader, nil
}

// A tableReader is golden.Read or golden.Open.
type tableReader[T golden.Table | golden.File] func(context.Context, io.Reader) (*T, error)

// readWith reads a golden table. With a bad checksum it returns both the table
// and the error.
func readWith[T golden.Table | golden.File](ctx context.Context, path string, read tableReader[T]) (*T, error) {
	file, err := openInput(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	table, err := read(ctx, file)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return table, err
}

// readOrShipped also takes the name of a shipped table, unless a file has it.
func readOrShipped[T golden.Table | golden.File](ctx context.Context, path string, read tableReader[T]) (*T, error) {
	table, err := readWith(ctx, path, read)
	if errors.Is(err, os.ErrNotExist) {
		var text bytes.Buffer
		if shipped, err := golden.Load(path); err == nil && shipped.Write(&text, golden.JSON) == nil {
			return read(ctx, &text)
		}
	}
	return table, err
}

func readTableOrShipped(ctx context.Context, path string) (*golden.Table, error) {
	return readOrShipped(ctx, path, golden.Read)
}

// sameFile reports whether two paths name one existing file.
func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
