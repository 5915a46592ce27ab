package imp

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// An outputProfileList holds the two ids of an Output Profile List (ST 2067-100). Its
// macros are not read.
type outputProfileList struct {
	list
	playlist imf.ID // zero if it cannot be read
}

func readOutputProfileList(src imf.Source, env imf.Env) (*outputProfileList, error) {
	l, err := readList(src, "OutputProfileList", nil, env)
	if err != nil {
		return nil, err
	}
	root := l.doc.Root
	for _, name := range []string{"Id", oplPlaylistField} {
		found := l.all(root, name)
		if len(found) != 1 {
			l.report(rule.OPLForm, root, "the Output Profile List has %d %s elements, not one", len(found), name)
		} else if !xmldoc.UUID.Accepts(found[0].Text()) {
			l.report(rule.OPLForm, found[0], "%s is %.60q, which is not %s", name, found[0].Text(), xmldoc.UUID.Want)
		}
	}
	return &outputProfileList{list: l, playlist: idIn(l.child(root, oplPlaylistField))}, nil
}

// checkOPL checks an Output Profile List of the package, and returns its own Id.
func (k *checker) checkOPL(it *inventoryItem) imf.ID {
	src, err := it.inv.load(it.Path)
	var opl *outputProfileList
	if err == nil {
		opl, err = readOutputProfileList(src, k.env)
	}
	if err != nil {
		if !reportMalformed(err, k.env) {
			k.reportUnreadable(it, err)
		}
		return imf.ID{}
	}
	k.summary.OPLs++
	k.countSignature(opl.isSigned())
	k.namedCPLs[opl.playlist] = true
	if !opl.playlist.IsZero() && !k.mayBeCPL(opl.playlist) {
		opl.report(rule.OPLPlaylistAbsent, opl.child(opl.doc.Root, oplPlaylistField),
			"the Output Profile List is for %s, which is not a CPL of any package given", opl.playlist)
	}
	return opl.id
}

// mayBeCPL reports whether some package lists a CPL under an id, or a file that
// cannot be read.
func (k *checker) mayBeCPL(id imf.ID) bool {
	for _, inv := range k.p.inventories() {
		it := inv.byID[id]
		if it != nil && (it.Kind == KindCPL || it.mayBeLostCPL()) {
			return true
		}
	}
	return false
}
