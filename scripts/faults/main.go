// Command faults plants one fault at a time in the certified path, and checks that
// the tests notice. It compiles through an overlay, so no file is changed. Run it
// with "make faults", and add a fault for every new bound.
//
//	go run ./scripts/faults [-check] [area or name of a fault ...]
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A fault replaces text in a file under bigcalc/.
type fault struct{ name, file, old, planted string }

// areas holds the faults of each part of the proof. Each has a file of its own here.
var areas = map[string][]fault{}

// plant returns the path of the fault's file, and its text with the fault in place.
func (f fault) plant() (path, text string, err error) {
	path = filepath.Join("bigcalc", f.file)
	source, err := os.ReadFile(path)
	if err != nil {
		return "", "", err
	}
	if strings.Count(string(source), f.old) != 1 {
		return "", "", fmt.Errorf("%s does not hold %q exactly once", path, f.old)
	}
	return path, strings.Replace(string(source), f.old, f.planted, 1), nil
}

// caught reports whether the tests fail with the text in place of the file at path.
func caught(path, text, scratch string) (bool, error) {
	planted, overlay := filepath.Join(scratch, "planted.go"), filepath.Join(scratch, "overlay.json")
	mapping, _ := json.Marshal(map[string]map[string]string{"Replace": {path: planted}})
	for name, content := range map[string]string{planted: text, overlay: string(mapping)} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			return false, err
		}
	}
	// The file's own package is the quickest to notice.
	for _, packages := range []string{"./" + filepath.Dir(path), "./bigcalc/..."} {
		output, err := exec.Command("go", "test", "-overlay", overlay, "-vet=off", "-failfast", "-timeout=3m", packages).CombinedOutput()
		if err != nil && !strings.Contains(string(output), "--- FAIL") {
			return false, fmt.Errorf("the tests did not run:\n%.2000s", output)
		}
		if err != nil {
			return true, nil
		}
	}
	return false, nil
}

// choose returns the faults that have one of the names, or are in an area that has;
// with no names, it returns them all.
func choose(names []string) ([]fault, error) {
	var chosen []fault
	unknown := slices.Clone(names)
	for _, area := range slices.Sorted(maps.Keys(areas)) {
		for _, f := range areas[area] {
			matches := func(name string) bool { return name == area || name == f.name }
			if len(names) == 0 || slices.ContainsFunc(names, matches) {
				chosen, unknown = append(chosen, f), slices.DeleteFunc(unknown, matches)
			}
		}
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("no area or fault is named %q; the areas are %v", unknown, slices.Sorted(maps.Keys(areas)))
	}
	return chosen, nil
}

func run(names []string, checkOnly bool) error {
	faults, err := choose(names)
	for _, f := range faults {
		if _, _, stale := f.plant(); stale != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", f.name, stale))
		}
	}
	if err != nil {
		return err
	}
	if checkOnly {
		fmt.Println(len(faults), "faults can be planted")
		return nil
	}
	scratch, err := os.MkdirTemp("", "beadref-faults")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	missed := 0
	for _, f := range faults {
		path, text, err := f.plant()
		if err != nil {
			return err
		}
		noticed, err := caught(path, text, scratch)
		if err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
		if fmt.Println(map[bool]string{true: "caught", false: "MISSED"}[noticed], f.name); !noticed {
			missed++
		}
	}
	if missed > 0 {
		return fmt.Errorf("%d faults went unnoticed", missed)
	}
	return nil
}

func main() {
	checkOnly := flag.Bool("check", false, "only check that each fault's text is in its file")
	flag.Parse()
	if err := run(flag.Args(), *checkOnly); err != nil {
		log.Fatal(err)
	}
}
