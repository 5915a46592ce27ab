package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
)

// An addCommand is the flags of add.
type addCommand struct {
	editor
	opt     imp.AddOptions
	content contentFlags
	relate  []string
	empty   string
}

func (a *app) add() *cobra.Command {
	c := &addCommand{editor: editor{app: a}}
	cmd := c.command(&cobra.Command{
		Use:   "add PACKAGE INPUT",
		Short: "Add events to a composition as a Timed Events track",
		Long: `Reads the events in INPUT, such as a spreadsheet or an editor's marker list,
stores them in an MXF track file, and adds a track for them to the CPL. A list
takes its rate and start timecode from the CPL. No picture or sound is read.

INPUT may also be a finished track file, or a bmx manifest as unwrap writes.`,
		Example: `  imf-tev add samples/package samples/chapters.csv -o out
  imf-tev add out samples/camera.mxf --relate image --in-place
  imf-tev add samples/package samples/ad-breaks.json --dry-run
  imf-tev add samples/package samples/cut.edl --from edl-sources -o sources
  imf-tev add samples/recut samples/feature-qc.csv --follow feature.mxf --with samples/pictures -o qc`,
	}, func(args []string) error { return c.addTrack(args[0], args[1]) })
	c.flags(cmd)
	nonEmptyFlag(cmd, &c.opt.Name, "name", "the track's `NAME` (default: the input's file name without its extension)")
	checkedFlag(cmd, "sequence",
		"the Sequence `KIND`: media, generic, or {NAMESPACE}NAME for another scheme "+
			"(default: media if the rates allow)",
		c.setSequence)
	complete(cmd, "sequence", string(cpl.Media), string(cpl.Generic))
	cmd.Flags().StringArrayVar(&c.relate, "relate", nil,
		"relate the events to `TRACK[=KIND]` (repeatable; default: the picture, for a Media sequence)")
	entryPointFlag(cmd, &c.opt.EntryPoint)
	trackFlag(cmd, &c.opt.Replace, "replace", "give this `TRACK` the new events; its id, name and relationships stay")
	checkedFlag(cmd, "follow",
		"the events are timed against this picture `FILE` (its name or id), and follow it through the cut",
		c.setFollow)
	cmd.Flags().StringVar(&c.empty, "empty", "",
		"with --follow, a `FILE` with no events, to play over other picture; not needed for the Simple Scheme")
	c.content.flags(cmd)
	return cmd
}

func (c *addCommand) setSequence(s string) error {
	kind := strings.ToLower(s)
	if kind == string(cpl.Media) || kind == string(cpl.Generic) {
		c.opt.Sequence = kind
		return nil
	}
	if _, err := cpl.ParseElement(s); err != nil {
		return fmt.Errorf("give media, generic or an element: %w", err)
	}
	c.opt.Sequence = s
	return nil
}

func (c *addCommand) setFollow(s string) error {
	c.opt.Follow = strings.TrimSpace(s)
	if c.opt.Follow == "" {
		return errors.New("give the name or id of a picture track file")
	}
	return nil
}

func (c *addCommand) addTrack(packagePath, input string) error {
	src, err := c.input(input)
	if err != nil {
		return err
	}
	c.opt.Wrap, err = c.wrapOptions(&c.content, input)
	if err != nil {
		return err
	}
	if c.empty != "" && c.opt.Follow == "" {
		return usagef("--empty applies only with --follow")
	}
	c.opt.Empty, err = c.optionalInput(c.empty)
	if err != nil {
		return err
	}
	for _, r := range c.relate {
		track, kind, _ := strings.Cut(r, "=")
		c.opt.Relate = append(c.opt.Relate, imp.Relation{Track: track, Kind: kind})
	}
	verb := "Added"
	if c.opt.Replace != "" {
		verb = "Replaced"
	}
	return c.run(packagePath, verb, func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
		return p.Add(c.ctx, src, c.opt, out, env)
	})
}
