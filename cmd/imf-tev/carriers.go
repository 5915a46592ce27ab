package main

import (
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A selection is the carriers of a composition that events reads as one document.
type selection struct {
	p        *imp.Package
	opt      imp.EventsOptions
	carriers []imp.Carrier // none if opt.Track is no carrier, as for the picture
	joined   bool          // the events say which carrier they are from
}

// selectCarriers returns what events shows. Usually all carriers are in main. But
// if there is exactly one Timed Events track, scripts rely on an export or JSON
// holding that track alone, so the sidecars and markers are then in others.
func (e *eventsCommand) selectCarriers(p *imp.Package, opt imp.EventsOptions) (main, others selection) {
	main = selection{p: p, opt: opt}
	others = selection{p: p, opt: opt, joined: true}
	if opt.Track != "" {
		if c, err := p.FindCarrier(opt.Playlist, opt.Track); err == nil {
			main.carriers = []imp.Carrier{c}
		}
		return main, others
	}
	all := p.Carriers(opt.Playlist)
	isTrack := func(c imp.Carrier) bool { return c.Kind == imp.CarrierTrack }
	rest := slices.DeleteFunc(slices.Clone(all), isTrack)
	hasOneTrack := len(all)-len(rest) == 1
	isTable := !e.json && e.to == ""
	if hasOneTrack && !isTable {
		main.carriers = []imp.Carrier{all[slices.IndexFunc(all, isTrack)]}
		others.carriers = rest
		return main, others
	}
	main.carriers = all
	main.joined = len(all) > 1
	return main, others
}

func (s selection) read(e *eventsCommand, env imf.Env) (doc *simplescheme.Document, err error) {
	if s.joined {
		doc, err = s.p.JoinEvents(e.ctx, s.carriers, s.opt, env)
	} else {
		doc, err = s.p.Events(e.ctx, s.opt, env)
	}
	if err != nil {
		return nil, err
	}
	if e.intended != nil {
		doc = e.intended.Except(doc)
	}
	return simplescheme.Rescale(doc, e.opt.Rate, env), nil
}

// origin returns the carrier of an event of the selection, and its id there.
func (s selection) origin(id string) (c imp.Carrier, ownID string) {
	if !s.joined {
		if len(s.carriers) == 1 {
			c = s.carriers[0]
		}
		return c, id
	}
	name, ownID := imp.SplitEventID(id)
	i := slices.IndexFunc(s.carriers, func(c imp.Carrier) bool { return c.Name == name })
	return s.carriers[i], ownID
}

// noteLeftOut reports that an export does not hold the carriers of the selection.
func (s selection) noteLeftOut(env imf.Env) {
	if len(s.carriers) > 0 {
		names := text.List(s.carriers, 5, ", ", func(c imp.Carrier) string { return fmt.Sprintf("%.80q", c.Name) })
		env.Report(rule.EventsElsewhere.At(imf.Place{}, "only the Timed Events track is exported, and not %s", names))
	}
}
