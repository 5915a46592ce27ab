package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/text"
)

const editUse = " (-o DIR | --in-place)"

// An editor holds what the commands that change a package have in common.
type editor struct {
	*app
	packageOpt imp.Options
	out        imp.Output
}

// An edit is one call into the library.
type edit func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error)

func (e *editor) flags(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringVarP(&e.out.Dir, "output", "o", "", "write a supplemental package to `DIR`, and leave the source as it is")
	cmd.MarkFlagDirname("output")
	f.BoolVar(&e.out.InPlace, "in-place", false, "change the package itself, and keep the old XML in a backup folder")
	f.BoolVar(&e.out.DryRun, "dry-run", false, "write nothing; print the plan and the CPL's diff")
	f.BoolVar(&e.out.Force, "force", false,
		"write into a folder that is not empty; an earlier supplemental package there is backed up")
	checkedFlag(cmd, "backup",
		"where to keep the files that the edit replaces: `DIR|none` (default: inside the package)", e.setBackup)
	cmd.MarkFlagDirname("backup")
	packageFlags(cmd, &e.packageOpt)
	e.reproducibleFlag(cmd)
	e.jsonFlag(cmd)
}

func (e *editor) setBackup(dir string) error {
	switch {
	case dir == "":
		return errors.New("give a folder, or none")
	case isRemote(dir):
		return errors.New("give a folder on disk; without --backup, a package in S3 keeps its own backup")
	case dir == "none":
		e.out.Backup, e.out.NoBackup = "", true
	default:
		e.out.Backup, e.out.NoBackup = dir, false
	}
	return nil
}

// command is [app.command] with the check of where the edit goes.
func (e *editor) command(cmd *cobra.Command, run func(args []string) error) *cobra.Command {
	cmd.Use += editUse
	return e.app.command(cmd, func(args []string) error {
		switch {
		case e.out.Dir == "-":
			return errFolderToStdout
		case e.out.InPlace && e.out.Dir != "":
			return usagef("give -o DIR or --in-place, not both")
		case e.out.InPlace && isRemote(args[0]):
			return usagef("--in-place cannot change a package in S3, which has no rename; give -o DIR")
		case !e.out.InPlace && e.out.Dir == "" && !e.out.DryRun:
			return usagef("give -o DIR for a supplemental package, or --in-place to change this one")
		}
		return run(args)
	})
}

func (e *editor) apply(path string, do edit) (*imp.Result, error) {
	p, err := e.loadPackage(path, e.packageOpt)
	if err != nil {
		return nil, err
	}
	e.out.Sink, err = e.sink(e.out.Dir, e.out.Force)
	if err != nil {
		return nil, err
	}
	env, err := e.writingEnv(func(output io.Writer, env imf.Env) error {
		r, err := do(p, imp.Output{InPlace: e.out.InPlace, DryRun: true}, env)
		if err != nil {
			return err
		}
		return writeJSON(output, []any{p.ID, r.Diff, r.Written})
	})
	if err != nil {
		return nil, err
	}
	return do(p, e.out, env)
}

// run applies an edit and prints its result; verb says what became of a track.
func (e *editor) run(path, verb string, do edit) error {
	r, err := e.apply(path, do)
	if err != nil {
		return err
	}
	return e.report(struct {
		*imp.Result
		findings
	}{r, e.findings()}, func(p *page) { showResult(p, verb, r) })
}

func showResult(p *page, verb string, r *imp.Result) {
	if r.DryRun {
		p.line("Dry run: nothing was written.")
	}
	for _, t := range r.Tracks {
		showTrackResult(p, verb, t, r.Markers)
	}
	for _, name := range r.Detached {
		p.line("%s sidecar \"%s\"", verb, name)
	}
	showFiles(p, r)
	for line := range strings.Lines(r.Diff) {
		p.line("%s", strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    "))
	}
}

func showTrackResult(p *page, verb string, t imp.TrackResult, markers int) {
	track := t.ID.String()
	if t.Name != "" {
		track = `"` + t.Name + `" (` + track + ")"
	}
	switch {
	case markers > 0:
		p.line("Added %s to track %s", text.Count(markers, "marker"), track)
	case t.Sequence == "":
		p.line("%s the marker track %s", verb, track)
	case t.Reason == "":
		p.line("%s track %s", verb, track)
	case t.Sequence != cpl.Media: // a note has given the reason
		p.line("%s track %s as a %s sequence", verb, track, t.Sequence)
	default:
		p.line("%s track %s as a %s sequence: %s", verb, track, t.Sequence, t.Reason)
	}
}

// showFiles lists what an edit wrote, superseded and left unlisted.
func showFiles(p *page, r *imp.Result) {
	wrote, moved, removed := "Wrote", "Moved", "Removed"
	if r.DryRun {
		wrote, moved, removed = "Would write", "Would move", "Would remove"
	}
	p.line("%s:", wrote)
	for _, a := range r.Written {
		p.line("  %s\t%s", inFolder(r.Dir, a.Path), text.Count(a.Size, "byte"))
	}
	if r.Backup != "" {
		p.line("%s to %s:", moved, r.Backup)
	} else if len(r.Superseded) > 0 {
		p.line("%s, with no backup:", removed)
	}
	for _, name := range r.Superseded {
		p.line("  %s", name)
	}
	if len(r.Unlisted) > 0 {
		p.line("No longer in the package, but left in its folder:")
		for _, name := range r.Unlisted {
			p.line("  %s", name)
		}
	}
}
