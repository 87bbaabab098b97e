// Package parallel runs independent jobs on all cores and keeps their order.
package parallel

import (
	"context"
	"iter"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Ordered runs work on every job, and passes the results to emit in the order
// of the jobs, from the calling goroutine. It runs only a few jobs ahead of
// emit, so memory stays bounded. The error is that of the first job to fail, in
// that order, or of emit or ctx. No work is left running when it returns.
func Ordered[Job, Result any](ctx context.Context, jobs iter.Seq[Job],
	work func(context.Context, Job) (Result, error), emit func(Result) error) error {
	type outcome struct {
		result Result
		err    error
	}
	cores := runtime.GOMAXPROCS(0)
	var workers errgroup.Group
	workers.SetLimit(cores)
	pending := make(chan chan outcome, 8*cores)
	workCtx, cancel := context.WithCancel(ctx)
	go func() {
		defer close(pending)
		defer workers.Wait()
		for job := range jobs {
			if workCtx.Err() != nil {
				return
			}
			done := make(chan outcome, 1)
			pending <- done
			workers.Go(func() error {
				result, err := work(workCtx, job)
				done <- outcome{result, err}
				return nil
			})
		}
	}()
	defer func() {
		cancel()
		for range pending {
		}
	}()
	for done := range pending {
		next := <-done
		if err := ctx.Err(); err != nil {
			return err
		}
		if next.err != nil {
			return next.err
		}
		if err := emit(next.result); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Each is Ordered for jobs that give several results, and emits them one by one.
func Each[Job, Result any](ctx context.Context, jobs iter.Seq[Job],
	work func(context.Context, Job) ([]Result, error), emit func(Result) error) error {
	return Ordered(ctx, jobs, work, func(results []Result) error {
		for _, result := range results {
			if err := emit(result); err != nil {
				return err
			}
		}
		return nil
	})
}
