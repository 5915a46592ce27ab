package imp

import (
	"context"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// sidecarToRemove returns the sidecar that ref names. It returns nil if ref is to be
// taken for a track, and the edit of the CPL then says what is wrong, if anything.
func (p *Package) sidecarToRemove(ref string) (*carrier, error) {
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, nil
	}
	holdsOnlySidecars := owner.Path == ""
	playlist := &cpl.Playlist{ID: owner.ID}
	if !holdsOnlySidecars {
		playlist, err = p.CPL(imf.Env{})
		if err != nil {
			return nil, nil
		}
	}
	set := p.unnamedCarriers(playlist)
	if len(set.matchingByName(ref)) == 0 {
		other, err := p.findOtherSidecar(playlist.ID, ref)
		if other != nil || err != nil {
			return other, err
		}
	}
	c, err := set.find(ref)
	switch {
	case err == nil && c.Kind == CarrierSidecar:
		return &c, nil
	case holdsOnlySidecars:
		return nil, err
	}
	return nil, nil
}

// findOtherSidecar returns the sidecar without events that ref names, or nil. The start
// of an Id is not enough: among many images, a mistyped name would match one.
func (p *Package) findOtherSidecar(owner imf.ID, ref string) (*carrier, error) {
	id, _ := imf.ParseID(ref)
	isRef := func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(ref)) }
	found := filter(p.sidecarsOf(owner), func(f *sidecarFile) bool {
		isNamed := f.ID == id || slices.ContainsFunc(f.names(), isRef)
		return isNamed && !f.mayHoldEvents()
	})
	switch len(found) {
	case 0:
		return nil, nil
	case 1:
		c := found[0].asCarrier()
		c.Name = found[0].Path
		return &c, nil
	}
	choices := text.List(found, maxListed, ", ", func(f *sidecarFile) string { return p.describeFile(f.ID) })
	return nil, p.inv.place(".").Failf("%.60q names %d sidecars", ref, len(found)).
		Advise("give %s the Id or file name of one: %s", imf.OptionTrack, choices)
}

// removeSidecar unties a sidecar from its CPL, which stays as it is.
func (p *Package) removeSidecar(ctx context.Context, removed carrier, out Output, env imf.Env) (*Result, error) {
	f := removed.sidecar
	if f.inv != p.inv {
		return nil, removed.place().Failf("%s is in another package", removed).
			Advise("remove it from that package, %s", f.inv.label("."))
	}
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, err
	}
	if out.DryRun && out.Dir == "" && out.Sink == nil {
		out.InPlace = true
	}
	return p.transact(ctx, owner, out, env, func(c *change) error {
		if err := c.detachSidecar(removed); err != nil {
			return err
		}
		c.result.Detached = append(c.result.Detached, removed.Name)
		finish := c.copyWithoutDetached
		if out.InPlace {
			finish = c.renewSidecarMaps
		}
		if err := finish(); err != nil {
			return err
		}
		stays := func(it *inventoryItem) bool { return out.InPlace && it.Kind != KindPackingList && !c.gone[it.ID] }
		if len(c.written) == 0 && !slices.ContainsFunc(p.inv.items, stays) {
			return p.inv.place(".").Failf("the package holds nothing but %s, and a package cannot be empty", removed).
				Advise("leave this package out of the delivery instead")
		}
		return nil
	})
}

// detachSidecar makes the edit untie a sidecar of the package from the CPL,
// along with the files that came with it and that no other sidecar refers to.
func (c *change) detachSidecar(removed carrier) error {
	f := removed.sidecar
	var companions []*sidecarFile
	isDocument := f.mayHoldEvents()
	if isDocument {
		cameWithIt := func(other *sidecarFile) bool { return other.inMap == f.inMap && !other.mayHoldEvents() }
		companions = filter(c.filesUsedBy(f), cameWithIt)
	}
	c.detached[f.ID] = true
	if isDocument && len(companions) == 0 {
		return nil
	}
	users := c.usersOfSidecars(f)
	if user := users[f.ID]; user != nil && !isDocument {
		return removed.place().Failf("%s is used by the events of %.200q", removed, user.Path).
			Advise("remove that sidecar, which takes its images along")
	}
	for _, other := range companions {
		if users[other.ID] == nil {
			c.detached[other.ID] = true
		}
	}
	return nil
}

// usersOfSidecars returns, for each file that a document beside f refers to, one such document.
func (c *change) usersOfSidecars(f *sidecarFile) map[imf.ID]*sidecarFile {
	users := map[imf.ID]*sidecarFile{}
	neighbours, _ := f.neighbours()
	for _, doc := range filter(neighbours, (*sidecarFile).mayHoldEvents) {
		for _, used := range c.filesUsedBy(doc) {
			users[used.ID] = doc
		}
	}
	return users
}

// filesUsedBy returns the sidecars that a document refers to. One that cannot be read
// uses none, so that it can still be removed.
func (c *change) filesUsedBy(f *sidecarFile) []*sidecarFile {
	content, err := f.scan(c.ctx, func(simplescheme.Event) {}, imf.Env{})
	if err != nil {
		return nil
	}
	return content.uses
}
