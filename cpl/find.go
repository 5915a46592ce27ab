package cpl

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

// FindTrack returns the one track that ref names: by its id, by the start of its
// id, by its [Kind], such as "image", or else by its Name, whatever the case.
func (p *Playlist) FindTrack(ref string) (*Track, error) {
	name := strings.TrimSpace(ref)
	kind := Kind(strings.ToLower(name))
	prefix := text.NewIDPrefix(ref)
	found := p.tracksWhere(func(t *Track) bool { return t.Kind == kind || prefix.Matches(t.ID) })
	named := p.tracksWhere(func(t *Track) bool { return t.Name != "" && strings.EqualFold(t.Name, name) })
	if len(found) != 1 && len(named) > 0 {
		found = named
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, p.tree.file().Failf("%.60q names %d tracks", ref, len(found)).
			Advise("give the name or id of one: %s", listTracks(found))
	case kind == Events:
		return nil, p.tree.file().Failf("the composition has no Timed Events track").
			Advise("add one, or name one of its tracks: %s", p.listAll())
	}
	return nil, p.tree.file().Failf("%.60q names no track of the composition", ref).
		Advise("its tracks are: %s", p.listAll())
}

func (p *Playlist) tracksWhere(keep func(*Track) bool) []*Track {
	var found []*Track
	for i := range p.Tracks {
		if keep(&p.Tracks[i]) {
			found = append(found, &p.Tracks[i])
		}
	}
	return found
}

func (p *Playlist) tracksOf(kind Kind) []*Track {
	return p.tracksWhere(func(t *Track) bool { return t.Kind == kind })
}

// track returns the track of an id, or nil.
func (p *Playlist) track(id imf.ID) *Track {
	if i, ok := p.tree.trackIndex[id]; ok {
		return &p.Tracks[i]
	}
	return nil
}

// picture returns the main image track, or nil.
func (p *Playlist) picture() *Track {
	return cmp.Or(p.tracksOf(Image)...)
}

// pictureRate returns the rate of the main image, which the CPL's own rate
// stands for where there is none (ST 2067-2 6.4).
func (p *Playlist) pictureRate() imf.Rate {
	if t := p.picture(); t != nil {
		return t.EditRate
	}
	return p.EditRate
}

// eventsTrack returns the track that an edit is about.
func (p *Playlist) eventsTrack(id imf.ID) (*Track, error) {
	t := p.track(id)
	switch {
	case t == nil:
		return nil, p.noTrack(id)
	case t.Kind != Events:
		return nil, t.Place.Failf("track %s is not a Timed Events track", t.brief()).Advise("name one that is")
	}
	return t, nil
}

func (p *Playlist) noTrack(id imf.ID) error {
	return p.tree.file().Failf("the composition has no track %s", id.Bare()).Advise("its tracks are: %s", p.listAll())
}

func (p *Playlist) listAll() string {
	return listTracks(p.tracksWhere(func(*Track) bool { return true }))
}

func listTracks(tracks []*Track) string {
	return cmp.Or(text.List(tracks, 20, ", ", (*Track).brief), "none")
}

// brief names the track in a message.
func (t *Track) brief() string {
	if t.Name != "" {
		return fmt.Sprintf("%s (%s, %.80q)", t.ID.Bare(), t.Kind, t.Name)
	}
	if t.Kind == Events && len(t.Resources) > 0 {
		if d := t.Resources[0].Descriptor; d != nil && len(d.Schemes) > 0 {
			return fmt.Sprintf("%s (%s, %.80s)", t.ID.Bare(), t.Kind, d.Schemes[0])
		}
	}
	return fmt.Sprintf("%s (%s)", t.ID.Bare(), t.Kind)
}

// withEyes yields the track's Resources, each followed by its eyes.
func (t *Track) withEyes() iter.Seq[*Resource] {
	return func(yield func(*Resource) bool) {
		for i := range t.Resources {
			r := &t.Resources[i]
			if !yield(r) {
				return
			}
			for j := range r.Eyes {
				if !yield(&r.Eyes[j]) {
					return
				}
			}
		}
	}
}
