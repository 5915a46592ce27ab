package imp

import (
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
)

// A CarrierKind is one of the three ways in which events travel with a composition.
type CarrierKind string

// The kinds of carrier.
const (
	CarrierTrack   CarrierKind = "track"   // a Timed Events virtual track
	CarrierSidecar CarrierKind = "sidecar" // a Simple Scheme document that a sidecar map ties to the CPL
	CarrierMarkers CarrierKind = "markers" // the CPL's own marker track
)

// A Carrier holds events of one composition.
type Carrier struct {
	Kind CarrierKind `json:"kind"`
	Name string      `json:"name"`           // by which [Package.FindCarrier] finds it and no other
	ID   imf.ID      `json:"id"`             // the TrackId, or the Id of a sidecar's asset
	Path string      `json:"path,omitempty"` // of a sidecar, starting with its package's folder
}

// Carriers lists the carriers of a composition: its tracks and markers in the order
// of the CPL, then its sidecars in the package and in those of [Options.With].
func (p *Package) Carriers(playlist *cpl.Playlist) []Carrier {
	set := p.carriersOf(playlist)
	list := []Carrier{}
	for _, c := range set.all {
		list = append(list, c.Carrier)
	}
	return list
}

// FindCarrier returns the carrier that ref names: a track or the markers as
// [cpl.Playlist.FindTrack] takes them, or else a sidecar by its file name, with or
// without the extension, or by its Id.
func (p *Package) FindCarrier(playlist *cpl.Playlist, ref string) (Carrier, error) {
	c, err := p.unnamedCarriers(playlist).find(ref)
	return c.Carrier, err
}

// A carrier is a Carrier with where its events are.
type carrier struct {
	Carrier
	track   *cpl.Track   // nil for a sidecar
	sidecar *sidecarFile // nil for a track or the markers
}

// asCarrier returns the sidecar as a carrier that has no Name yet.
func (f *sidecarFile) asCarrier() carrier {
	return carrier{Carrier: Carrier{Kind: CarrierSidecar, ID: f.ID, Path: f.inv.label(f.Path)}, sidecar: f}
}

// String names the carrier in a message.
func (c carrier) String() string {
	if c.Kind == CarrierMarkers {
		return "the CPL's markers"
	}
	return fmt.Sprintf("%s %.80q", c.Kind, c.Name)
}

func (c carrier) place() imf.Place {
	if c.track != nil {
		return c.track.Place
	}
	return imf.Place{File: c.Path}
}

// isOfOtherScheme reports whether the CPL says that a track is not of the Simple Scheme.
func (c carrier) isOfOtherScheme() bool {
	return c.Kind == CarrierTrack && slices.ContainsFunc(c.track.Resources, func(r cpl.Resource) bool {
		return r.Descriptor != nil && !isSimpleScheme(*r.Descriptor)
	})
}

// ownNames returns what a user may call the carrier besides its id, best first.
func (c carrier) ownNames() []string {
	switch c.Kind {
	case CarrierMarkers:
		return []string{string(cpl.Markers)}
	case CarrierTrack:
		return []string{c.track.Name}
	}
	return c.sidecar.names()
}
