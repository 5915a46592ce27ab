package imp

import (
	"context"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
)

// A Relation names a track that events are about, as in [AddOptions].
type Relation struct {
	Track string
	Kind  string // a URI; empty for [cpl.Describes]
}

// Remove takes a [Carrier] out of the composition: the markers, or a Timed Events
// track with its descriptors and its ParameterSet. It deletes no MXF file.
//
// It also takes out a sidecar of any kind, which leaves the CPL as it is. One that
// holds no events is named by its file name or its whole Id, and one that does goes
// with its images. Unless that is done in place, the output is a copy of the
// package, which may hold no picture or sound.
func (p *Package) Remove(ctx context.Context, track string, out Output, env imf.Env) (*Result, error) {
	sidecar, err := p.sidecarToRemove(track)
	if err != nil {
		return nil, err
	}
	if sidecar != nil {
		return p.removeSidecar(ctx, *sidecar, out, env)
	}
	return p.editTrack(ctx, track, out, env, func(c *change, id imf.ID) error {
		return c.playlist.Remove(id, env)
	})
}

// Relate gives a Timed Events track a TrackRelationship, or changes the kind of
// the one it has with that track (9.2.3).
func (p *Package) Relate(ctx context.Context, track string, to Relation, out Output, env imf.Env) (*Result, error) {
	return p.editTrack(ctx, track, out, env, func(c *change, id imf.ID) error {
		r, err := c.relationship(to)
		if err != nil {
			return err
		}
		return c.playlist.Relate(id, r, env)
	})
}

// Unrelate removes a TrackRelationship. A Media sequence must keep one (B.2).
func (p *Package) Unrelate(ctx context.Context, track, related string, out Output, env imf.Env) (*Result, error) {
	return p.editTrack(ctx, track, out, env, func(c *change, id imf.ID) error {
		r, err := c.relationship(Relation{Track: related})
		if err != nil {
			// A relationship may outlive its track, which a whole id then names.
			whole, parseErr := imf.ParseID(related)
			if parseErr != nil {
				return err
			}
			r.Track = whole
		}
		return c.playlist.Unrelate(id, r.Track, env)
	})
}

func (p *Package) editTrack(
	ctx context.Context, track string, out Output, env imf.Env, do func(*change, imf.ID) error,
) (*Result, error) {
	return p.edit(ctx, out, env, func(c *change) error {
		t, err := c.eventsTrack(track)
		if err != nil {
			return err
		}
		c.recordTrack(t, "")
		return do(c, t.ID)
	})
}

// eventsTrack finds the track that an edit is about. Where ref names one that has no
// events, package cpl refuses the edit.
func (c *change) eventsTrack(ref string) (*cpl.Track, error) {
	found, err := c.p.unnamedCarriers(c.playlist).find(ref)
	switch {
	case err == nil && found.Kind == CarrierSidecar:
		return nil, found.place().Failf("%s is not a track", found).
			Advise("take it out with remove, and attach another with sidecar")
	case err == nil:
		return found.track, nil
	}
	if t, trackErr := c.playlist.FindTrack(ref); trackErr == nil {
		return t, nil
	}
	return nil, err
}

func (c *change) relationship(r Relation) (cpl.Relationship, error) {
	t, err := c.playlist.FindTrack(r.Track)
	if err != nil {
		return cpl.Relationship{}, err
	}
	return cpl.Relationship{Track: t.ID, Kind: r.Kind}, nil
}

// recordTrack names a track in the result.
func (c *change) recordTrack(t *cpl.Track, reason string) {
	track := TrackResult{ID: t.ID, Name: t.Name, Sequence: t.Sequence, Reason: reason}
	c.result.Tracks = append(c.result.Tracks, track)
}
