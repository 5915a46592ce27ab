package cpl

import (
	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// An edit gathers changes to a Playlist, and notes about them, until commit.
type edit struct {
	p    *Playlist
	tree *tree
	env  imf.Env
	xml  *xmldoc.Editor

	descriptors, extensions optionalList

	taken          map[imf.ID]bool   // see newID
	released       map[imf.ID]bool   // the tracks whose old Resources go
	encodingByFile map[imf.ID]imf.ID // see sourceEncodings
	notes          []imf.Finding
}

// An optionalList is a child of the root that must be absent if it would be empty.
type optionalList struct {
	name           string
	el             *etree.Element // nil if absent
	scope          *etree.Element // where its children look up prefixes: el, or else the root
	added, removed []*etree.Element
}

func (l *optionalList) add(el *etree.Element) { l.added = append(l.added, el) }

func (l *optionalList) remove(el *etree.Element) { l.removed = append(l.removed, el) }

func (p *Playlist) edit(env imf.Env) *edit {
	open := func(name string) optionalList {
		if el := p.tree.root.Get(name); el != nil {
			return optionalList{name: name, el: el, scope: el}
		}
		return optionalList{name: name, scope: p.tree.doc.Root}
	}
	return &edit{
		p:           p,
		tree:        p.tree,
		env:         env,
		xml:         xmldoc.NewEditor(p.tree.doc),
		descriptors: open("EssenceDescriptorList"),
		extensions:  open("ExtensionProperties"),
		released:    map[imf.ID]bool{},
	}
}

func (e *edit) note(r *rule.Rule, at imf.Place, format string, args ...any) {
	e.notes = append(e.notes, r.At(at, format, args...))
}

// newID returns an id that the CPL does not hold, even if the ids of env start
// again from a seed that an earlier edit used.
func (e *edit) newID() imf.ID {
	if e.taken == nil {
		e.taken = e.p.ids()
	}
	id := e.env.NewID()
	for tries := len(e.taken); tries > 0 && e.taken[id]; tries-- {
		id = e.env.NewID()
	}
	e.taken[id] = true
	return id
}

func (p *Playlist) ids() map[imf.ID]bool {
	ids := map[imf.ID]bool{p.ID: true}
	for _, s := range p.Segments {
		ids[s.ID] = true
	}
	for i := range p.Tracks {
		ids[p.Tracks[i].ID] = true
		for _, q := range p.tree.sequences[i] {
			ids[q.id] = true
		}
		for r := range p.Tracks[i].withEyes() {
			ids[r.ID] = true
			ids[r.SourceEncoding] = true
			ids[r.TrackFileID] = true
		}
	}
	for _, d := range p.tree.descriptors {
		ids[d.id] = true
	}
	for _, set := range p.tree.sets {
		ids[set.id] = true
	}
	return ids
}

// commit applies the changes and reads the new text into the Playlist, so that the
// model cannot drift from the file.
func (e *edit) commit() error {
	e.dropUnusedDescriptors()
	e.apply(&e.descriptors)
	e.apply(&e.extensions)
	_, data, err := e.finish()
	if err != nil {
		return err
	}
	// Both can be large, and reading needs the memory.
	e.xml = nil
	e.taken = nil
	at := e.tree.file()
	doc, err := xmldoc.ParseBytes(at.File, data.join(), pruning, imf.Env{})
	if err != nil {
		return at.Failf("the changed CPL could not be read: %w", err)
	}
	changed, err := build(doc, func(imf.Finding) {})
	if err != nil {
		return at.Failf("the changed CPL could not be read: %w", err)
	}
	changed.findings = e.p.findings
	*e.p = *changed
	for _, f := range e.notes {
		e.env.Report(f)
	}
	return nil
}

// finish returns the changed file as UTF-8 and in its own encoding.
func (e *edit) finish() (text, data pieces, err error) {
	at := e.tree.file()
	if !e.tree.encodesExactly() {
		return nil, nil, at.
			Failf("the file has bytes that are not %s, and an edit would alter them", e.tree.doc.Encoding.Name).
			Advise("save it as UTF-8")
	}
	if e.p.renewed != nil {
		e.stamp()
	}
	text, err = e.xml.Pieces()
	if err == nil {
		data, err = e.tree.encode(text)
	}
	if err != nil {
		return nil, nil, at.Failf("the CPL cannot be changed: %w", err)
	}
	return text, data, nil
}

// apply changes a list, creating it if it is absent and removing it if nothing
// is left in it.
func (e *edit) apply(l *optionalList) {
	switch {
	case len(l.added)+len(l.removed) == 0:
	case l.el == nil:
		e.xml.InsertAfter(e.tree.root.Before(l.name), element(l.scope.Space, l.name, l.added...))
	case len(l.added) == 0 && len(l.removed) == len(l.el.ChildElements()):
		e.xml.Remove(l.el)
	default:
		for _, el := range l.removed {
			e.xml.Remove(el)
		}
		e.xml.Append(l.el, l.added...)
	}
}

// dropUnusedDescriptors removes the descriptors that only released tracks used.
func (e *edit) dropUnusedDescriptors() {
	orphaned, used := map[imf.ID]bool{}, map[imf.ID]bool{}
	for i := range e.p.Tracks {
		for r := range e.p.Tracks[i].withEyes() {
			if e.released[e.p.Tracks[i].ID] {
				orphaned[r.SourceEncoding] = true
			} else {
				used[r.SourceEncoding] = true
			}
		}
	}
	for _, d := range e.tree.descriptors {
		if orphaned[d.id] && !used[d.id] {
			e.descriptors.remove(d.el)
		}
	}
}

func element(prefix, name string, children ...*etree.Element) *etree.Element {
	el := etree.NewElement(name)
	el.Space = prefix
	for _, child := range children {
		el.AddChild(child)
	}
	return el
}

func leaf(prefix, name, text string) *etree.Element {
	el := element(prefix, name)
	el.SetText(text)
	return el
}
