package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// formatExtensions each promise one format, which another program will expect to find.
var formatExtensions = strings.Fields(`json csv html htm tsv xlsx xls xlsm ods numbers doc docx odt rtf tex md xml yaml yml toml jsonl
	h5 hdf5 hdf nc npy npz pkl pickle parquet feather mat rds db sqlite pdf svg png jpg jpeg gif eps ps gz bz2 xz zst zip tar tgz`)

func extensionOf(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

// checkExtension refuses a name that promises another format than the one written,
// unless the user has chosen the format. It warns of that, and of a name that says nothing.
func checkExtension(cmd *cobra.Command, path, format string, chosen bool, advice string) error {
	extension, written := extensionOf(path), strings.ToUpper(format)
	switch promises := slices.Contains(formatExtensions, extension); {
	case extension == format || extension == "htm" && format == "html":
	case promises && !chosen:
		return fmt.Errorf("cannot write %s: beadref does not make .%s files here; %s", path, extension, advice)
	case promises:
		warn(cmd, fmt.Sprintf("warning: %s is written as %s, although its name ends in .%s", path, written, extension))
	case !chosen && extension != "":
		warn(cmd, fmt.Sprintf("%s is written as %s, since .%s names no format", path, written, extension))
	}
	return nil
}
