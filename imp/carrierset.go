package imp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A carrierSet is the carriers of one composition.
type carrierSet struct {
	playlist *cpl.Playlist
	all      []carrier
	byName   map[string][]int // indexes of all, by each of their own names in lower case
}

func (p *Package) carriersOf(playlist *cpl.Playlist) *carrierSet {
	s := p.unnamedCarriers(playlist)
	for i, c := range s.all {
		s.all[i] = s.named(c)
	}
	return s
}

// unnamedCarriers is enough to find one carrier. Naming them all is quadratic in the
// number of tracks, which is too slow for a caller that goes through every track.
func (p *Package) unnamedCarriers(playlist *cpl.Playlist) *carrierSet {
	s := &carrierSet{playlist: playlist, byName: map[string][]int{}}
	for i := range playlist.Tracks {
		t := &playlist.Tracks[i]
		switch t.Kind {
		case cpl.Events:
			s.add(carrier{Carrier: Carrier{Kind: CarrierTrack, ID: t.ID}, track: t})
		case cpl.Markers:
			s.add(carrier{Carrier: Carrier{Kind: CarrierMarkers, ID: t.ID}, track: t})
		}
	}
	for _, f := range p.sidecarsOf(playlist.ID) {
		if f.mayHoldEvents() {
			s.add(f.asCarrier())
		}
	}
	return s
}

func (s *carrierSet) add(c carrier) {
	for _, name := range slices.Compact(c.ownNames()) {
		if name != "" {
			key := strings.ToLower(name)
			s.byName[key] = append(s.byName[key], len(s.all))
		}
	}
	s.all = append(s.all, c)
}

// named returns c with the first name that leads to it and to no other.
func (s *carrierSet) named(c carrier) carrier {
	c.Name = c.ID.Bare()
	for _, name := range append(c.ownNames(), shortID(c.ID)) {
		if found := s.matching(name); len(found) == 1 && found[0].ID == c.ID {
			c.Name = name
			break
		}
	}
	return c
}

func (s *carrierSet) ofKind(kind CarrierKind) []carrier {
	return filter(s.all, func(c carrier) bool { return c.Kind == kind })
}

// findTrack allows for a playlist that is only an Id, as in a package of sidecars.
func (s *carrierSet) findTrack(ref string) (*cpl.Track, error) {
	if len(s.playlist.Tracks) == 0 {
		return nil, imf.Failf("%.60q names no sidecar of events", ref)
	}
	return s.playlist.FindTrack(ref)
}

// matching returns the carriers that ref may mean. The start of an id counts last, unless
// it picks out one track.
func (s *carrierSet) matching(ref string) []carrier {
	if found := s.matchingByName(ref); len(found) > 0 {
		return found
	}
	prefix := text.NewIDPrefix(ref)
	return filter(s.all, func(c carrier) bool { return prefix.Matches(c.ID) })
}

// matchingByName returns the track that package cpl takes ref for, else the carriers
// that have it as their name or their kind of track.
func (s *carrierSet) matchingByName(ref string) []carrier {
	t, err := s.findTrack(ref)
	if err == nil && (t.Kind == cpl.Events || t.Kind == cpl.Markers) {
		return filter(s.all, func(c carrier) bool { return c.track == t })
	}
	name := strings.ToLower(strings.TrimSpace(ref))
	var found []carrier
	for _, i := range s.byName[name] {
		found = append(found, s.all[i])
	}
	if len(found) == 0 && name == string(cpl.Events) {
		return s.ofKind(CarrierTrack)
	}
	return found
}

func (s *carrierSet) find(ref string) (carrier, error) {
	found := s.matching(ref)
	if len(found) == 1 {
		return s.named(found[0]), nil
	}
	if len(found) > 1 {
		return carrier{}, s.place().Failf("%.60q names %d tracks or sidecars", ref, len(found)).
			Advise("give %s one of these: %s", imf.OptionTrack, s.list(found))
	}
	t, err := s.findTrack(ref)
	switch {
	case err == nil:
		return carrier{}, t.Place.Failf("track %s is of the kind %s and has no events", t.ID.Bare(), t.Kind).
			Advise("give %s a Timed Events track, a sidecar or the markers", imf.OptionTrack)
	case len(s.all) > 0:
		return carrier{}, s.place().Failf("%w", imf.Explain(err).Err).Advise("its events are in: %s", s.list(s.all))
	}
	return carrier{}, err
}

// findOrDefault is find, but takes an empty ref to mean the only Timed Events track, or
// else the only carrier.
func (s *carrierSet) findOrDefault(ref string) (carrier, error) {
	if ref != "" {
		return s.find(ref)
	}
	tracks := s.ofKind(CarrierTrack)
	switch {
	case len(tracks) == 1:
		return s.named(tracks[0]), nil
	case len(s.all) == 1:
		return s.named(s.all[0]), nil
	case len(s.all) == 0:
		return carrier{}, s.errNone()
	}
	return carrier{}, s.place().Failf("the composition has events in %d places", len(s.all)).
		Advise("give %s one of these: %s", imf.OptionTrack, s.list(s.all))
}

func (s *carrierSet) errNone() error {
	return s.place().Failf("the composition has no Timed Events track, no sidecar of events and no markers").
		Advise("name the package that add or mark wrote, or give %s the one that sidecar wrote", imf.OptionWith)
}

// place is the file of the CPL.
func (s *carrierSet) place() imf.Place {
	if len(s.playlist.Tracks) == 0 {
		return imf.Place{}
	}
	return imf.Place{File: s.playlist.Tracks[0].Place.File}
}

func (s *carrierSet) list(carriers []carrier) string {
	named := make([]carrier, len(carriers))
	for i, c := range carriers {
		named[i] = s.named(c)
	}
	return listCarriers(named)
}

func listCarriers(carriers []carrier) string {
	describe := func(c carrier) string { return fmt.Sprintf("%.80q (%s)", c.Name, c.Kind) }
	return text.List(carriers, maxListed, ", ", describe)
}
