package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A conformCommand is the flags of conform.
type conformCommand struct {
	editor
	opt                  imp.ConformOptions
	from, fromCPL, empty string
}

func (a *app) conform() *cobra.Command {
	c := &conformCommand{editor: editor{app: a}}
	cmd := c.command(&cobra.Command{
		Use:   "conform PACKAGE --from OLD_PACKAGE",
		Short: "Carry the events of one cut over to another",
		Long: `Gives the new cut in PACKAGE the events of the old one, moved so that each stays
on its picture frames. Both cuts must use the same picture track files.

Carries the Timed Events tracks or, if there are none, the sidecars and CPL
markers. Reports the events that were cut out, shortened or repeated.`,
		Example: "  imf-tev conform samples/recut --from out -o recut-out",
	}, func(args []string) error { return c.carryOver(args[0]) })
	cmd.Flags().StringVar(&c.from, "from", "", "the `OLD_PACKAGE` that has the events")
	required(cmd, "from")
	fromCPLFlag(cmd, &c.fromCPL)
	trackFlag(cmd, &c.opt.Track, "track", "carry only this `TRACK` or sidecar of the old cut, or markers")
	cmd.Flags().BoolVar(&c.opt.All, "all", false, "carry the sidecars and CPL markers too")
	exclusive(cmd, "all", "track")
	choiceFlag(cmd, (*string)(&c.opt.Inserts), "inserts",
		"events where new picture replaces the same number of old frames: `keep|clear` (default: clear)",
		string(cpl.KeepInserts), string(cpl.ClearInserts))
	cmd.Flags().StringVar(&c.empty, "empty", "",
		"a `FILE` with no events, to play over new picture; needed for a track that is not in the Simple Scheme")
	c.flags(cmd)
	return cmd
}

func (c *conformCommand) carryOver(packagePath string) error {
	old, err := c.loadPackage(c.from, imp.Options{CPL: c.fromCPL, With: c.packageOpt.With})
	if err != nil {
		return err
	}
	c.opt.Empty, err = c.optionalInput(c.empty)
	if err != nil {
		return err
	}
	var result *imp.ConformResult
	_, err = c.apply(packagePath, func(p *imp.Package, out imp.Output, env imf.Env) (*imp.Result, error) {
		result, err = p.Conform(c.ctx, old, c.opt, out, env)
		if err != nil {
			return nil, err
		}
		return &result.Result, nil
	})
	if err != nil {
		return err
	}
	return c.report(struct {
		*imp.ConformResult
		findings
	}{result, c.findings()}, func(p *page) {
		for _, report := range result.Reports {
			showConform(p, report)
		}
		showInserts(p, result.Inserts, c.opt.Inserts)
		result.Tracks = nil // the reports have named them
		showResult(p, "", &result.Result)
	})
}

// maxChanges is how many changed events of each kind are listed without --json.
const maxChanges = 50

func showConform(p *page, r imp.ConformReport) {
	what := describeCarrier(r)
	if r.Read {
		p.line("Conformed %s: of %s, %d cut out, %d shortened, %d repeated",
			what, text.Count(r.Events, "event"), len(r.CutOut), len(r.Shortened), len(r.Repeated))
	} else {
		p.line("Conformed %s; its events were not read", what)
	}
	list := func(change string, events []imp.ChangedEvent) {
		for _, e := range events[:min(len(events), maxChanges)] {
			p.line("  %s\twas at %s\t%s\t%s", change, e.Timecode, e.ID, e.Name)
		}
		if more := len(events) - maxChanges; more > 0 {
			p.line("  %s\tand %d more, which --json lists", change, more)
		}
	}
	list("cut out", r.CutOut)
	list("shortened", r.Shortened)
	list("repeated", r.Repeated)
	for _, s := range r.Empty {
		p.line("  no events\tnew picture from %s to %s", s.StartTimecode, s.EndTimecode)
	}
}

func describeCarrier(r imp.ConformReport) string {
	switch r.Carrier {
	case imp.CarrierMarkers:
		return "the CPL's markers"
	case imp.CarrierTrack:
		return fmt.Sprintf(`track "%s" (%s)`, r.Name, r.Track)
	}
	return fmt.Sprintf(`%s "%s"`, r.Carrier, r.Name)
}

func showInserts(p *page, inserts []imp.Stretch, chosen cpl.Inserts) {
	switch {
	case len(inserts) == 0:
		return
	case chosen == cpl.KeepInserts:
		p.line("Events were kept over new picture that replaces the same number of old frames:")
	default:
		p.line("--inserts keep would keep the events where new picture replaces the same number of old frames:")
	}
	for _, s := range inserts {
		p.line("  from %s to %s", s.StartTimecode, s.EndTimecode)
	}
}
