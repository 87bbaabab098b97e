package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beadref/beadref/internal/parallel"
	"github.com/beadref/beadref/internal/testsystems"
	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

var (
	seeds  = flag.Int("seeds", 0, "run the whole study of the diagnosis, with so many seeds for each mistake and system")
	detail = flag.Bool("detail", false, "print every diagnosis that misses")
)

// A subject is a system of the study.
type subject struct {
	system
	sweeps int
}

var subjects = []subject{
	{system{particles: 1, dimensions: 1, beads: 8, tau: 4}, 200_000},
	{system{particles: 2, dimensions: 2, beads: 4, tau: 3, exchange: true}, 100_000},
	{system{particles: 1, dimensions: 3, beads: 16, tau: 3}, 100_000},
	{system{particles: 3, dimensions: 2, beads: 4, tau: 1.5, exchange: true}, 100_000},
	{system{particles: 4, dimensions: 3, beads: 6, tau: 5}, 40_000},
	{system{particles: 2, dimensions: 1, beads: 10, tau: 3, exchange: true, quartic: 0.5}, 100_000},
}

func (s system) spec() model.Spec {
	spec := model.Spec{N: strconv.Itoa(s.particles), D: json.Number(strconv.Itoa(s.dimensions)), Beads: strconv.Itoa(s.beads), Tau: fmt.Sprint(s.tau), Statistics: "boltzmann"}
	if s.exchange {
		spec.Statistics = "bose"
	}
	if s.quartic > 0 {
		spec.Potential = fmt.Sprintf("x^2/2 + %v*x^4", s.quartic)
	}
	return spec
}

// A trial is one run with one mistake. It is judged with its three columns together,
// and with each alone. A lone energy is called $2 or $3, so its estimator is unknown.
type trial struct {
	mistake
	job
	together *validate.Report
	alone    []*validate.Report
}

func (t *trial) perform(ctx context.Context) error {
	var output bytes.Buffer
	if err := t.run(&output); err != nil {
		return err
	}
	for i, options := range []validate.Options{
		{Energies: []string{"primitive", "virial"}, Observe: []string{"x2=x2"}},
		{Energy: "$2"}, {Energy: "$3"}, {Observe: []string{"x2=$4"}},
	} {
		if options.System = t.spec(); i > 0 {
			options.Columns = []string{"sweep", "first", "second", "third"}
		}
		report, err := validate.Run(ctx, []validate.File{{Name: "run.dat", Content: bytes.NewReader(output.Bytes())}}, options)
		if err != nil {
			return err
		}
		if i == 0 {
			t.together = report
		} else {
			t.alone = append(t.alone, report)
		}
	}
	return nil
}

// A rate counts successes among the runs that fail.
type rate struct{ hits, of int }

func (r *rate) count(report *validate.Report, hit bool) (missed bool) {
	if report.Verdict != validate.Fail {
		return false
	}
	if r.of++; hit {
		r.hits++
	}
	return !hit
}

func (r rate) fraction() float64 { return float64(r.hits) / float64(r.of) }

func (r rate) String() string { return fmt.Sprintf("%d of %d", r.hits, r.of) }

// A tally has the rates with three columns and with one. For a listed mistake a hit is
// the true cause first, or among the first three. For another it is any confident cause.
type tally struct {
	together, alone rate
	tied            rate // with three columns, the true cause is not first but is tied with the first
	misled          rate // the diagnosis is sure of other causes
}

// isSure reports whether the first cause is confident, or the tied ones are 95% likely together.
func isSure(causes []validate.Cause) bool {
	tied := 0.0
	for _, c := range causes {
		if c.Confidence == validate.Tied {
			tied += c.Probability
		}
	}
	return tied >= 0.95 || len(causes) > 0 && causes[0].Confidence == validate.Confident
}

func (y *tally) add(t trial) (misses []*validate.Report) {
	for i, report := range append([]*validate.Report{t.together}, t.alone...) {
		rank := slices.IndexFunc(report.Causes, func(c validate.Cause) bool { return c.ID == t.cause })
		sure := isSure(report.Causes)
		r, hit := &y.together, rank == 0
		if i > 0 {
			r, hit = &y.alone, rank >= 0 && rank < 3
		}
		if t.cause == "" {
			hit = sure
		}
		if i == 0 && rank != 0 {
			y.tied.count(report, rank > 0 && report.Causes[rank].Confidence == validate.Tied)
		}
		y.misled.count(report, sure && (rank < 0 || report.Causes[rank].Confidence == validate.Possible))
		if r.count(report, hit) != (t.cause == "") && report.Verdict == validate.Fail {
			misses = append(misses, report)
		}
	}
	return misses
}

// TestDiagnosis plants every mistake and holds the diagnosis to its targets. Without
// -seeds it takes one run, of half the length, on two systems.
func TestDiagnosis(t *testing.T) {
	testsystems.Long(t)
	chosen, shorten := subjects, 1
	if *seeds == 0 {
		chosen, shorten = subjects[1:3], 2
	}
	var trials []trial
	for _, m := range mistakes {
		for _, s := range chosen {
			for range max(*seeds, 1) {
				trials = append(trials, trial{mistake: m, job: job{s.system, s.sweeps / shorten, s.sweeps / 2000, uint64(1000 + len(trials)), []string{"primitive", "virial", "x2"}, m.name}})
			}
		}
	}
	var listed, unlisted tally
	each := map[string]*tally{}
	err := parallel.Each(t.Context(), slices.Values(trials), func(ctx context.Context, run trial) ([]trial, error) {
		err := run.perform(ctx)
		return []trial{run}, err
	}, func(run trial) error {
		if each[run.name] == nil {
			each[run.name] = &tally{}
		}
		for _, report := range each[run.name].add(run) {
			if *detail {
				fmt.Printf("%s, seed %d, %v, %d columns from %s:\n\t%s\n", run.name, run.seed, run.spec(), len(report.Checks), report.Checks[0].Source, strings.Join(report.Hints, "\n\t"))
			}
		}
		if run.cause == "" {
			unlisted.add(run)
		} else {
			listed.add(run)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if *seeds > 0 {
		printTables(each, listed, unlisted)
	}
	if !(listed.together.fraction() >= 0.9 && listed.alone.fraction() >= 0.8) {
		t.Errorf("the true cause is first in %v with three columns (the target is 90%%), and among the first three in %v with one (80%%)", listed.together, listed.alone)
	}
	if !(unlisted.together.fraction() <= 0.1 && unlisted.alone.fraction() <= 0.1) {
		t.Errorf("an unlisted bias gets a confident cause in %v with three columns, and in %v with one; the limit is 10%%", unlisted.together, unlisted.alone)
	}
}

func printTables(each map[string]*tally, listed, unlisted tally) {
	total := func(r rate) string { return fmt.Sprintf("**%.1f%%** of %d", 100*r.fraction(), r.of) }
	fmt.Println("| planted mistake | its cause | first, with three columns | among the first three, with one |\n|---|---|---|---|")
	for _, m := range mistakes {
		if m.cause != "" {
			fmt.Printf("| %s | `%s` | %v | %v |\n", m.name, m.cause, each[m.name].together, each[m.name].alone)
		}
	}
	fmt.Printf("| all | | %s | %s |\n| target | | 90%% | 80%% |\n\n", total(listed.together), total(listed.alone))
	fmt.Println("| bias on no list | a cause stated with confidence, with three columns | with one |\n|---|---|---|")
	for _, m := range mistakes {
		if m.cause == "" {
			fmt.Printf("| %s | %v | %v |\n", m.name, each[m.name].together, each[m.name].alone)
		}
	}
	fmt.Printf("| all | %s | %s |\n| limit | 10%% | 10%% |\n\n", total(unlisted.together), total(unlisted.alone))
	fmt.Printf("Where the true cause was not first with three columns, it was tied with the first in %v.\n", listed.tied)
	fmt.Printf("Of the diagnoses of a listed mistake, %v were confident of other causes.\n", listed.misled)
}
