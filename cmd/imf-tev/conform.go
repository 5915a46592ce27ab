package main

import (
	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/text"
)

func (a *app) conform() *cobra.Command {
	e := &editor{app: a}
	var opt imp.ConformOptions
	var from, fromCPL, empty string
	cmd := e.command(&cobra.Command{
		Use:   "conform PACKAGE --from OLD_PACKAGE",
		Short: "Carry the events of one cut over to another",
		Long: `Gives the new cut in PACKAGE the events of the old one, re-cut so that each stays
on its picture frames. Both cuts must use the same picture track files. Carries
the Timed Events tracks or, if there are none, the sidecars and CPL markers.
Reports the events that were cut out, shortened or repeated.`,
		Example: "  imf-tev conform samples/recut --from out -o recut-out",
	}, func(args []string) error {
		old, err := a.pack(from, imp.Options{CPL: fromCPL, With: e.open.With})
		if err != nil {
			return err
		}
		if empty != "" {
			if opt.Empty, err = a.input(empty); err != nil {
				return err
			}
		}
		var r *imp.ConformResult
		if _, err := e.apply(args[0], func(p *imp.Package, out imp.Output, env imf.Env) (_ *imp.Result, err error) {
			if r, err = p.Conform(a.ctx, old, opt, out, env); err != nil {
				return nil, err
			}
			return &r.Result, nil
		}); err != nil {
			return err
		}
		return a.report(struct {
			*imp.ConformResult
			findings
		}{r, a.findings()}, func(p *page) {
			for _, report := range r.Reports {
				showConform(p, report)
			}
			showInserts(p, r.Inserts, opt.Inserts)
			r.Tracks = nil
			showResult(p, "", &r.Result)
		})
	})
	cmd.Flags().StringVar(&from, "from", "", "the `OLD_PACKAGE` that has the events")
	required(cmd, "from")
	cmd.Flags().StringVar(&fromCPL, "from-cpl", "", "the CPL to use in the old package, by `ID|FILE`")
	trackFlag(cmd, &opt.Track, "track", "carry only this `TRACK` of the old cut, or this sidecar, or markers")
	cmd.Flags().BoolVar(&opt.All, "all", false, "carry the sidecars and CPL markers too")
	exclusive(cmd, "all", "track")
	choiceFlag(cmd, (*string)(&opt.Inserts), "inserts",
		"`WHAT` to do with events where new picture replaces as many old frames: keep or clear (default clear)",
		string(cpl.KeepInserts), string(cpl.ClearInserts))
	cmd.Flags().StringVar(&empty, "empty", "",
		"for a track of another scheme, the `FILE` with no events that plays over new picture")
	e.flags(cmd)
	return cmd
}

// maxChanges is how many events of each kind are listed for people.
const maxChanges = 50

func showConform(p *page, r imp.ConformReport) {
	what := "the CPL's markers"
	if r.Carrier != imp.CarrierMarkers {
		what = string(r.Carrier) + ` "` + r.Name + `"`
	}
	if r.Carrier == imp.CarrierTrack {
		what += " (" + r.Track.String() + ")"
	}
	if r.Read {
		p.line("Conformed %s: of %s, %d cut out, %d shortened, %d repeated",
			what, text.Count(r.Events, "event"), len(r.CutOut), len(r.Shortened), len(r.Repeated))
	} else {
		p.line("Conformed %s; its events were not read", what)
	}
	list := func(what string, events []imp.ChangedEvent) {
		for _, e := range events[:min(len(events), maxChanges)] {
			p.line("  %s\twas at %s\t%s\t%s", what, e.Timecode, e.ID, e.Name)
		}
		if more := len(events) - maxChanges; more > 0 {
			p.line("  %s\tand %d more, which --json lists", what, more)
		}
	}
	list("cut out", r.CutOut)
	list("shortened", r.Shortened)
	list("repeated", r.Repeated)
	for _, s := range r.Empty {
		p.line("  no events\tnew picture from %s to %s", s.StartTimecode, s.EndTimecode)
	}
}

func showInserts(p *page, inserts []imp.Stretch, chosen cpl.Inserts) {
	switch {
	case len(inserts) == 0:
		return
	case chosen == cpl.KeepInserts:
		p.line("Events were kept over new picture that takes the place of as many old frames:")
	default:
		p.line("--inserts keep would keep the events where new picture takes the place of as many old frames:")
	}
	for _, s := range inserts {
		p.line("  from %s to %s", s.StartTimecode, s.EndTimecode)
	}
}
