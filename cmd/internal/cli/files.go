package cli

import (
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

// readTable reads a golden table. With a bad checksum it returns both the table
// and the error.
func readTable(ctx context.Context, path string) (*golden.Table, error) {
	file, err := openInput(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	table, err := golden.Read(ctx, file)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return table, err
}

// readTableOrShipped also takes the name of a shipped table, unless a file has it.
func readTableOrShipped(ctx context.Context, path string) (*golden.Table, error) {
	table, err := readTable(ctx, path)
	if errors.Is(err, os.ErrNotExist) {
		if shipped, err := golden.Load(path); err == nil {
			return shipped, nil
		}
	}
	return table, err
}

// sameFile reports whether two paths name one existing file.
func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
