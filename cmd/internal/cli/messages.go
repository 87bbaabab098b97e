package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/beadref/beadref/cmd/internal/render"
)

// messages is standard error, which no control character gets through. A line
// break in a file's name would forge a message, so the breaks in the arguments are
// known by the letters round them, and are replaced too.
type messages struct {
	out       io.Writer
	arguments *strings.Replacer
}

var aroundLineBreaks = regexp.MustCompile(`[^/=\n]{0,3}\n([^/=\n]{0,5}\n)*[^/=\n]{0,3}`)

func newMessages(out io.Writer, args []string) messages {
	var pairs []string
	for _, arg := range args {
		for _, stretch := range aroundLineBreaks.FindAllString(arg, -1) {
			if stretch != "\n" {
				pairs = append(pairs, stretch, render.OneLine(stretch))
			}
		}
	}
	return messages{out, strings.NewReplacer(pairs...)}
}

func (m messages) Write(text []byte) (int, error) {
	_, err := io.WriteString(m.out, render.Printable(m.arguments.Replace(string(text))))
	return len(text), err
}

func warn(cmd *cobra.Command, sentence string) { fmt.Fprintln(cmd.ErrOrStderr(), "beadref:", sentence) }

var systemErrors = map[syscall.Errno]string{
	syscall.ENOENT: "there is no such file", syscall.EISDIR: "it is a folder", syscall.ENOTDIR: "a part of that name is a file, not a folder",
	syscall.EACCES: "you do not have the permission", syscall.EPERM: "you do not have the permission", syscall.EROFS: "the disk is read-only",
	syscall.ENOSPC: "the disk is full", syscall.EDQUOT: "your disk quota is used up", syscall.EFBIG: "it is larger than this system allows a file to be",
	syscall.ENAMETOOLONG: "the name is too long", syscall.ELOOP: "its symbolic links lead in a circle", syscall.EMFILE: "too many files are open; give fewer at a time",
	syscall.EBADF: "it is not open",
}

// inPlainWords rewrites what the operating system has put into an error.
func inPlainWords(err error) string {
	text := err.Error()
	var reasons []string
	var rewrite func(error)
	rewrite = func(err error) {
		switch e := err.(type) {
		case *fs.PathError:
			verb := cmp.Or(map[string]string{"write": "write", "mkdir": "make the folder"}[e.Op], "read")
			name := cmp.Or(map[string]string{os.Stdin.Name(): "standard input", os.Stdout.Name(): "standard output", "": "a file whose name is empty"}[e.Path], e.Path)
			plain := fmt.Sprintf("cannot %s %s: %v", verb, name, e.Err)
			text = strings.NewReplacer(name+": "+e.Error(), plain, e.Error(), plain).Replace(text)
		case syscall.Errno:
			reasons = append(reasons, ": "+e.Error(), ": "+cmp.Or(systemErrors[e], e.Error()))
		}
		causes := []error{errors.Unwrap(err)}
		if several, ok := err.(interface{ Unwrap() []error }); ok {
			causes = several.Unwrap()
		}
		for _, cause := range causes {
			if cause != nil {
				rewrite(cause)
			}
		}
	}
	rewrite(err)
	return strings.NewReplacer(reasons...).Replace(text)
}
