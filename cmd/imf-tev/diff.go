package main

import (
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// A diffCommand is the flags of diff.
type diffCommand struct {
	*app
	exportFlags
	opt        imp.DiffOptions
	format     format.Options // for an export
	packageOpt imp.Options
	fromCPL    string
	rate       imf.Rate
}

func (a *app) diff() *cobra.Command {
	d := &diffCommand{app: a}
	cmd := a.command(&cobra.Command{
		Use:   "diff OLD NEW",
		Short: "List what changed between two cuts",
		Long: `Compares the picture and sound of two packages or CPLs, and lists the changes on
the new cut's timeline: "new" for a stretch that the old cut does not play, and
"join" where two old frames now meet. Ends with how much is new and how much is
gone. Reads only the CPLs. The exit status is 0 whether or not the cuts differ.`,
		Example: `  imf-tev diff samples/package samples/recut
  imf-tev diff samples/package samples/recut --track image -o changes.csv`,
	}, func(args []string) error { return d.run(args[0], args[1]) })
	trackFlag(cmd, &d.opt.Track, "track", "only this `TRACK` of the new cut, or audio for all its sound")
	d.register(cmd)
	presentationFlag(cmd, &d.format)
	rateFlag(cmd, &d.rate)
	a.jsonFlag(cmd)
	exclusive(cmd, "json", "to")
	fromCPLFlag(cmd, &d.fromCPL)
	packageFlags(cmd, &d.packageOpt)
	a.reproducibleFlag(cmd)
	return cmd
}

func (d *diffCommand) run(oldPath, newPath string) error {
	if err := d.resolve(d.app, &d.format, oldPath, newPath); err != nil {
		return err
	}
	old, err := d.loadPackage(oldPath, imp.Options{CPL: d.fromCPL, With: d.packageOpt.With})
	if err != nil {
		return err
	}
	p, err := d.loadPackage(newPath, d.packageOpt)
	if err != nil {
		return err
	}
	d.opt.Playlist, err = p.CPL(d.env)
	if err != nil {
		return err
	}
	diff, err := p.Diff(old, d.opt, d.env)
	if err != nil {
		return err
	}
	if d.to != "" {
		return d.export(diff)
	}
	l := listing{doc: simplescheme.Rescale(diff.Events, d.rate, d.env), timeline: d.opt.Playlist.Timeline()}
	return d.write(d.out, func(w io.Writer) error {
		if d.json {
			return d.writeJSON(w, l, diff)
		}
		if err := l.writeTable(w); err != nil {
			return err
		}
		fmt.Fprintln(w)
		return writeTotals(w, diff)
	})
}

// export writes the changes as events. The totals go to standard error if the events
// take standard output.
func (d *diffCommand) export(diff *imp.Diff) error {
	d.format.Timeline = d.opt.Playlist.Timeline()
	err := d.writeNew(d.out, func(w io.Writer, env imf.Env) error {
		doc := *diff.Events
		doc.ID = env.NewID().String() // under --reproducible, only this env has the right ids
		return format.Write(d.ctx, w, simplescheme.Rescale(&doc, d.rate, env), d.to, d.format, env)
	})
	if err != nil {
		return err
	}
	if d.out.isStdout() {
		return writeTotals(d.messages, diff)
	}
	return writeTotals(d.stdout, diff)
}

func (d *diffCommand) writeJSON(w io.Writer, l listing, diff *imp.Diff) error {
	events := []row{}
	for r, err := range l.rows() {
		if err != nil {
			return err
		}
		marker, _ := markers.FromFields(r.Fields)
		r.Track = marker.Extra[0].Value // the only extra field
		events = append(events, r)
	}
	return writeJSON(w, struct {
		EditRate imf.Rate `json:"editRate"`
		Events   []row    `json:"events"`
		*imp.Diff
		findings
	}{l.doc.EditRate, events, diff, d.findings()})
}

func writeTotals(w io.Writer, diff *imp.Diff) error {
	p := newPage(w)
	for _, t := range diff.Tracks {
		remark := ""
		if t.OldTrack.IsZero() {
			remark = "; the old cut has no such track"
		} else if t.Track.IsZero() {
			remark = "; the new cut has no such track"
		}
		added := amount(t, t.New, t.Duration)
		gone := amount(t, t.Gone, t.OldDuration)
		p.line("%s:\t%s new, %s gone%s", t.Name, added, gone, remark)
	}
	return p.flush()
}

// amount gives a part of a track as a length and as a share of the whole.
func amount(t imp.TrackDiff, part, whole int64) string {
	if part == 0 {
		return "nothing"
	}
	seconds := text.Seconds(t.EditRate.Seconds(part))
	share := big.NewRat(part, whole)
	percent := new(big.Rat).Mul(share, big.NewRat(100, 1)).FloatString(1)
	if t.Kind == cpl.Image {
		return fmt.Sprintf("%s (%s, %s%%)", text.Count(part, "frame"), seconds, percent)
	}
	return fmt.Sprintf("%s (%s%%)", seconds, percent)
}
