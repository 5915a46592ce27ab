package imp

import (
	"fmt"
	"io/fs"
	"iter"
	"math/big"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// playlistAt parses no more of a CPL than its title.
func (f *folder) playlistAt(name string) PlaylistInfo {
	head := f.peek(name, "ContentTitle")
	id, _ := imf.ParseID(head["Id"])
	return PlaylistInfo{ID: id, Path: name, Title: head["ContentTitle"]}
}

// selectCPL makes one CPL the only one that the package offers.
func (p *Package) selectCPL(chosen PlaylistInfo) {
	p.playlists = []PlaylistInfo{chosen}
	p.Playlists = []PlaylistInfo{chosen}
}

// choose narrows the package to the CPL that the options name, if they do.
func (p *Package) choose(opt Options) error {
	for _, ref := range opt.MoreCPLs {
		found, err := p.findPlaylist(ref)
		if err != nil {
			return err
		}
		p.moreCPLs = append(p.moreCPLs, found)
	}
	if opt.CPL == "" {
		return nil
	}
	found, err := p.findPlaylist(opt.CPL)
	if err != nil {
		return err
	}
	p.selectCPL(found)
	return nil
}

// findPlaylist returns the CPL that ref names. A file's name goes before an Id
// that starts the same.
func (p *Package) findPlaylist(ref string) (PlaylistInfo, error) {
	outside, _ := os.Stat(ref)
	prefix := text.NewIDPrefix(ref)
	var byName, byID []PlaylistInfo
	for _, l := range p.playlists {
		inside, err := fs.Stat(p.inv.fsys, l.Path)
		isSameFile := err == nil && outside != nil && source.SameFile(inside, outside)
		if isSameFile || l.Path == path.Clean(filepath.ToSlash(ref)) {
			byName = append(byName, l)
		}
		if prefix.Matches(l.ID) {
			byID = append(byID, l)
		}
	}
	switch {
	case len(byName) > 0:
		return byName[0], nil
	case len(byID) == 1:
		return byID[0], nil
	case len(byID) > 1:
		return PlaylistInfo{}, p.inv.place(".").Failf("%w whose Id starts with %.60q", ErrSeveralCPLs, ref).
			Advise("give more of it: %s", listPlaylists(byID))
	case len(p.playlists) == 0:
		return PlaylistInfo{}, p.errNoCPL()
	}
	return PlaylistInfo{}, p.inv.place(".").Failf("no CPL here has the Id or file name %.200q", ref).
		Advise("choose one of these: %s", listPlaylists(p.playlists))
}

func listPlaylists(playlists []PlaylistInfo) string {
	var lines []string
	for _, l := range playlists {
		lines = append(lines, fmt.Sprintf("%s (%s, %.80q)", l.ID.Bare(), text.Printable(l.Path), l.Title))
	}
	return strings.Join(lines, ", ")
}

func (p *Package) errNoCPL() error {
	for _, it := range p.inv.items {
		if it.fileErr != nil && it.mayBeLostCPL() {
			return p.inv.place(".").Failf("the package has no CPL that can be read (%v)", it.fileErr).
				Advise("restore that file")
		}
	}
	return p.inv.place(".").Failf("the package has no CPL").
		Advise("name the package that holds the composition, or the CPL's file")
}

// chosen returns the CPL that edits apply to.
func (p *Package) chosen() (PlaylistInfo, error) {
	switch len(p.playlists) {
	case 0:
		return PlaylistInfo{}, p.errNoCPL()
	case 1:
		return p.playlists[0], nil
	}
	return PlaylistInfo{}, p.inv.place(".").Failf("%w", ErrSeveralCPLs).
		Advise("choose one with %s: %s", imf.OptionCPL, listPlaylists(p.playlists))
}

// CPL reads the playlist that edits apply to: the one that was opened or chosen
// by [Options.CPL], or the only one. The error wraps [ErrSeveralCPLs] if a
// choice is needed. For a package of sidecars alone, it is the CPL that they
// belong to, in one of [Options.With].
func (p *Package) CPL(env imf.Env) (*cpl.Playlist, error) {
	chosen, err := p.sidecarOwner()
	if err != nil {
		return nil, err
	}
	inv, name := p.locateCPL(chosen)
	if inv == nil {
		return nil, p.inv.place(".").Failf("the package has no CPL, only sidecars of CPL %s", chosen.ID.Bare()).
			Advise("name the package that holds it with %s", imf.OptionWith)
	}
	return inv.readCPL(name, env)
}

// locateCPL returns the package and the path of a CPL. One that has no Path is looked
// for by its Id; if no open package has it, the inventory is nil.
func (p *Package) locateCPL(playlist PlaylistInfo) (*inventory, string) {
	if playlist.Path != "" {
		return p.inv, playlist.Path
	}
	it := p.locate(playlist.ID)
	if it == nil {
		return nil, ""
	}
	return it.inv, it.Path
}

// ReadCPL reads one of [Package.Playlists].
func (p *Package) ReadCPL(playlist PlaylistInfo, env imf.Env) (*cpl.Playlist, error) {
	return p.inv.readCPL(playlist.Path, env)
}

// fileResources yields each Resource that refers to a track file, with its track. The
// eyes of stereoscopic picture count as Resources.
func fileResources(playlist *cpl.Playlist) iter.Seq2[*cpl.Track, *cpl.Resource] {
	return func(yield func(*cpl.Track, *cpl.Resource) bool) {
		for i := range playlist.Tracks {
			t := &playlist.Tracks[i]
			visit := func(r *cpl.Resource) bool { return r.TrackFileID.IsZero() || yield(t, r) }
			for j := range t.Resources {
				r := &t.Resources[j]
				for eye := range r.Eyes {
					if !visit(&r.Eyes[eye]) {
						return
					}
				}
				if !visit(r) {
					return
				}
			}
		}
	}
}

// secondsOf returns the length of a composition.
func secondsOf(playlist *cpl.Playlist) *big.Rat { return playlist.EditRate.Seconds(playlist.Duration) }
