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

func (a *app) add() *cobra.Command {
	e := &editor{app: a}
	var opt imp.AddOptions
	var content contentFlags
	var relate []string
	var empty string
	cmd := e.command(&cobra.Command{
		Use:   "add PACKAGE INPUT",
		Short: "Add events to a composition as a Timed Events track",
		Long: `Converts INPUT if need be, wraps it as a track file, and adds a virtual track
to the CPL. INPUT may also be a finished track file or a bmx manifest. A marker
list takes its rate and start timecode from the CPL. No picture or sound is read.`,
		Example: `  imf-tev add samples/package samples/chapters.csv -o out
  imf-tev add out samples/camera.mxf --relate image --in-place
  imf-tev add samples/package samples/ad-breaks.json --dry-run
  imf-tev add samples/package samples/cut.edl --from edl-sources -o sources
  imf-tev add samples/recut samples/feature-qc.csv --follow feature.mxf --with samples/pictures -o qc`,
	}, func(args []string) error {
		src, err := a.input(args[1])
		if err != nil {
			return err
		}
		if opt.Wrap, err = a.wrapOptions(&content, args[1]); err != nil {
			return err
		}
		if empty != "" && opt.Follow == "" {
			return usagef("--empty applies only with --follow")
		}
		if empty != "" {
			if opt.Empty, err = a.input(empty); err != nil {
				return err
			}
		}
		for _, r := range relate {
			track, kind, _ := strings.Cut(r, "=")
			opt.Relate = append(opt.Relate, imp.Relation{Track: track, Kind: kind})
		}
		verb := "Added"
		if opt.Replace != "" {
			verb = "Replaced"
		}
		return e.run(args[0], verb, func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
			return p.Add(a.ctx, src, opt, out, env)
		})
	})
	e.flags(cmd)
	wordFlag(cmd, &opt.Name, "name", "the track's `NAME` (default: the input's file name without its extension)")
	checkedFlag(cmd, "sequence", "the Sequence `KIND`: media, generic, or {NAMESPACE}NAME for another scheme (default: media if the rates allow)", func(s string) error {
		if opt.Sequence = strings.ToLower(s); opt.Sequence != string(cpl.Media) && opt.Sequence != string(cpl.Generic) {
			opt.Sequence = s
			if _, err := cpl.ParseElement(s); err != nil {
				return fmt.Errorf("give media, generic or an element: %w", err)
			}
		}
		return nil
	})
	complete(cmd, "sequence", string(cpl.Media), string(cpl.Generic))
	cmd.Flags().StringArrayVar(&relate, "relate", nil, "relate the events to `TRACK[=KIND]` (repeatable; default: the picture, for a Media sequence)")
	timeFlag(cmd, &opt.EntryPoint, "entry-point", "the `TIME` into the events at which the composition starts")
	trackFlag(cmd, &opt.Replace, "replace", "give this `TRACK` the new events; its id, name and relationships stay")
	checkedFlag(cmd, "follow", "the events' times count in this picture `FILE` (its name or id), and they play where it does",
		func(s string) error {
			opt.Follow = strings.TrimSpace(s)
			if opt.Follow == "" {
				return errors.New("give the name or id of a picture track file")
			}
			return nil
		})
	cmd.Flags().StringVar(&empty, "empty", "",
		"with --follow and another scheme, the `FILE` with no events that plays over other picture")
	content.flags(cmd)
	return cmd
}
