package imp

import (
	"context"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// ConformOptions adjust [Package.Conform].
type ConformOptions struct {
	// Track names the one [Carrier] of the old cut to carry, as
	// [Package.FindCarrier] takes it. Empty means every Timed Events track or, if
	// there is none, every carrier.
	Track string

	// All carries the sidecars and CPL markers as well as the tracks.
	All bool

	// Inserts is as in [cpl.ConformOptions].
	Inserts cpl.Inserts

	// Empty is a document with no events, to play over new picture in a track
	// that is not of the Simple Scheme. Those that are get one made for them.
	Empty imf.Source
}

// A ConformResult is a [Result] with what became of the events.
type ConformResult struct {
	Result
	Reports []ConformReport `json:"reports"` // one for each of Tracks, then one for each sidecar

	// Inserts lists the new picture that takes the place of as many old frames,
	// whether or not the events were kept over it.
	Inserts []Stretch `json:"inserts"`
}

// Conform gives the package's composition the events of an older cut of the same
// picture, so that each stays on its frames. Track files are copied as they are,
// unless the package has them, and new picture gets an empty one. Sidecars and
// markers are written anew; if only sidecars are carried, the CPL stays as it is.
// The rules are in docs/conform.md.
func (p *Package) Conform(
	ctx context.Context, from *Package, opt ConformOptions, out Output, env imf.Env,
) (*ConformResult, error) {
	old, err := from.oldCut(env)
	if err != nil {
		return nil, err
	}
	k := &conformer{from: from, old: old, opt: opt, emptyFiles: map[imf.ID]bool{}}
	if err := k.choose(); err != nil {
		return nil, err
	}
	var result *Result
	if every(k.carried.all, func(c carrier) bool { return c.Kind == CarrierSidecar }) {
		result, err = k.runForSidecars(ctx, p, out, env)
	} else {
		result, err = p.edit(ctx, out, env, func(c *change) error { return k.run(c, c.playlist) })
	}
	if err != nil {
		return nil, err
	}
	return &ConformResult{Result: *result, Reports: k.reports, Inserts: k.stretchesOf(k.aligned.Inserts)}, nil
}

// oldCut reads the composition of a package that another is compared with.
func (p *Package) oldCut(env imf.Env) (*cpl.Playlist, error) {
	if len(p.playlists) > 1 {
		return nil, p.inv.place(".").Failf("%w", ErrSeveralCPLs).
			Advise("choose the old cut with %s: %s", imf.OptionFromCPL, listPlaylists(p.playlists))
	}
	return p.CPL(env)
}

// A conformer is a change that carries events over from an old cut.
type conformer struct {
	*change
	opt  ConformOptions
	from *Package      // of the old cut
	old  *cpl.Playlist // the cut that has the events
	cut  *cpl.Playlist // the new cut

	carried         carrierSet
	leftBehind      []carrier
	aligned         cpl.Alignment
	emptyFiles      map[imf.ID]bool // the track files known to hold no events
	carriedSidecars map[imf.ID]bool // the old sidecars that were carried, with their images
	reports         []ConformReport
}

// choose divides the old cut's carriers into those that come along and the rest.
func (k *conformer) choose() error {
	set := k.from.carriersOf(k.old)
	chosen := set.ofKind(CarrierTrack)
	switch {
	case k.opt.Track != "" && k.opt.All:
		return imf.Failf("one carrier and all of them were asked for").
			Advise("give %s or %s, not both", imf.OptionTrack, imf.OptionAll)
	case len(set.all) == 0:
		return set.place().Failf("the old cut has no Timed Events track, no sidecar of events and no markers").
			Advise("give %s the package that has the events, or %s that of its sidecars",
				imf.OptionFrom, imf.OptionWith)
	case k.opt.Track != "":
		c, err := set.find(k.opt.Track)
		if err != nil {
			return err
		}
		chosen = []carrier{c}
	case k.opt.All || len(chosen) == 0:
		chosen = set.all
	}
	k.carried = carrierSet{playlist: k.old, all: chosen}
	k.leftBehind = filter(set.all, func(c carrier) bool { return !slices.Contains(chosen, c) })
	return nil
}

// runForSidecars writes no CPL, since the point of a sidecar is that the CPL keeps its Id.
func (k *conformer) runForSidecars(ctx context.Context, p *Package, out Output, env imf.Env) (*Result, error) {
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, err
	}
	return p.transact(ctx, owner, out, env, func(c *change) error {
		cut, err := p.CPL(env)
		if err != nil {
			return err
		}
		c.edition = cut.Namespace
		if err := k.run(c, cut); err != nil {
			return err
		}
		return c.writeSidecarMap(owner.ID)
	})
}

func (k *conformer) run(c *change, cut *cpl.Playlist) error {
	k.change, k.cut = c, cut
	if err := c.protectSource(k.from); err != nil {
		return err
	}
	env := c.env
	if len(k.carried.ofKind(CarrierTrack)) > 0 {
		env = imf.Env{} // conforming the tracks gives the same findings
	}
	var err error
	if k.aligned, err = cut.Align(k.old, k.opt.Inserts, env); err != nil {
		return err
	}
	// Markers go first, since a track may be related to them.
	if err := k.carryMarkers(); err != nil {
		return err
	}
	if err := k.carryTracks(); err != nil {
		return err
	}
	if err := k.carrySidecars(); err != nil {
		return err
	}
	if len(k.leftBehind) > 0 {
		c.env.Report(rule.ConformLeftBehind.At(k.carried.place(), "these stay with the old cut: %s",
			listCarriers(k.leftBehind)))
	}
	return nil
}
