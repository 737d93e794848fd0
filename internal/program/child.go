// Package program talks to outside programs: over the JSON line protocol, or
// through files in a program's own format. It turns every way in which they
// misbehave into a diagnosis.
package program

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"example.com/popcheck/internal/explain"
	"example.com/popcheck/market"
	"example.com/popcheck/props/conform"
)

// A child is a running program in a process group of its own.
type child struct {
	cmd    *exec.Cmd
	stderr tail
	exited chan struct{}
}

// start runs a command, without a shell. Its output may be a file or a pipe, so
// that nothing waits on a grandchild that has inherited it.
func start(command []string, stdin io.Reader, stdout *os.File) (*child, error) {
	c := &child{cmd: exec.Command(command[0], command[1:]...), exited: make(chan struct{})}
	c.cmd.Stdin, c.cmd.Stdout, c.cmd.Stderr, c.cmd.WaitDelay = stdin, stdout, &c.stderr, 200*time.Millisecond
	isolate(c.cmd)
	if err := c.cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		defer close(c.exited)
		_ = c.cmd.Wait() // the state says all that matters
	}()
	return c, nil
}

// wait reports whether the program ends within some time.
func (c *child) wait(ctx context.Context, limit time.Duration) bool {
	select {
	case <-c.exited:
		return true
	case <-time.After(limit):
	case <-ctx.Done():
	}
	return false
}

// kill ends the program and all that it started.
func (c *child) kill() {
	killGroup(c.cmd.Process)
	<-c.exited
}

// A tail keeps the end of what is written to it.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const keep = 1500
	t.mu.Lock()
	defer t.mu.Unlock()
	t.data = append(t.data, p[max(0, len(p)-keep):]...)
	t.data = t.data[max(0, len(t.data)-keep):]
	return len(p), nil
}

func (t *tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	lines := strings.Split(strings.TrimSpace(string(t.data)), "\n")
	return strings.Join(lines[max(0, len(lines)-12):], "\n")
}

// An Exchange is one question to a program and what came back.
type Exchange struct {
	Request string `json:"request"`
	Reply   string `json:"reply"`
	Stderr  string `json:"stderr"`
}

// Details lays the exchange out for a report, with control characters made visible.
func (x Exchange) Details() []string {
	show := func(label, text string) string {
		var lines []string
		for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
			if lines = append(lines, explain.Name(explain.Clip(strings.ReplaceAll(strings.TrimRight(line, "\r"), "\t", "  ")))); len(lines) == 40 {
				lines = append(lines, "…")
				break
			}
		}
		if len(lines) > 1 {
			return label + ":\n" + strings.Join(lines, "\n")
		}
		return label + ": " + cmp.Or(lines[0], "(nothing)")
	}
	details := []string{show("request", x.Request), show("reply", x.Reply)}
	if x.Stderr != "" {
		details = append(details, show("end of stderr", x.Stderr))
	}
	return details
}

// A Program answers the cases of one task.
type Program interface {
	// Find and Verify have the meaning of conform.Finder and conform.Verifier.
	Find(in *market.Instance, r market.Rule) (market.Matching, error)
	Verify(in *market.Instance, r market.Rule, m market.Matching) (bool, error)
	// Failed is told that the last answer was wrong. It returns that exchange, and
	// sees that the next question goes to a fresh process.
	Failed() Exchange
	// Notes returns what was odd but not wrong.
	Notes() []string
	Close() error
}

// Settings are what both kinds of program need.
type Settings struct {
	Command []string
	Task    conform.Task
	// Timeout is the time for one answer.
	Timeout time.Duration
	// Abort ends the run for a reason that is no fault in an answer.
	Abort context.CancelCauseFunc
}

// ErrStart is wrapped by the cause of an abort when the command cannot be run.
var ErrStart = errors.New("cannot run the program")

func fault(kind, format string, args ...any) error {
	return &conform.Fault{Kind: kind, Reason: fmt.Sprintf(format, args...)}
}

// hangEdges is the size up to which even brute force answers in time, so that
// silence is a fault. On a larger case it only leaves the run undecided.
const hangEdges = 16

// A clock decides how long to wait, and what a timeout means.
type clock struct {
	Settings
	slowest  time.Duration // of the answers on small cases, start-up included
	timedOut bool
}

// limit is shorter once a small case has timed out, or shrinking would take all day.
func (c *clock) limit(in *market.Instance) time.Duration {
	switch {
	case !c.timedOut || len(in.Edges) > hangEdges:
		return c.Timeout
	case c.slowest == 0:
		return c.Timeout / 5
	}
	return min(c.Timeout, max(4*c.slowest, 200*time.Millisecond))
}

func (c *clock) answered(in *market.Instance, took time.Duration) {
	if len(in.Edges) <= hangEdges {
		c.slowest = max(c.slowest, took)
	}
}

// silent returns the fault for a timeout, or ends the run if the case was large.
func (c *clock) silent(in *market.Instance, diagnosis error) error {
	if len(in.Edges) > hangEdges {
		c.Abort(fmt.Errorf("no answer within %v on %d + %d agents and %d edges: the program hangs, or is too slow for that size; lower --max-agents or raise --timeout",
			c.Timeout, len(in.U), len(in.W), len(in.Edges)))
	}
	c.timedOut = true
	return diagnosis
}

func (c *clock) cannotStart(err error) error {
	err = fmt.Errorf("%w: %w", ErrStart, err)
	c.Abort(err)
	return err
}
