package flatten

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A merger gathers all of the sources but their events into one document.
type merger struct {
	doc       *simplescheme.Document
	objects   map[string]simplescheme.Fields
	resources map[string]*ancillary
	fields    map[[2]string]simplescheme.Fields // by namespace and name
	taken     map[string]bool                   // every id of an object or a resource
	suffix    map[string]int                    // the last one given to each id

	renamed, dropped []string
}

// An ancillary is a resource that is read at most once to compare it.
type ancillary struct {
	imf.Resource
	digest []byte
}

// merge fills in the objects, ancillary resources and extensions of doc. Where
// it must rename one, it changes the references in that source's events.
func merge(doc *simplescheme.Document, sources []*source, at imf.Place, env imf.Env) error {
	m := &merger{
		doc: doc, objects: map[string]simplescheme.Fields{}, resources: map[string]*ancillary{},
		fields: map[[2]string]simplescheme.Fields{}, taken: map[string]bool{}, suffix: map[string]int{},
	}
	for _, s := range sources {
		for _, id := range idsOf(s.doc) {
			m.taken[id] = true
		}
	}
	for _, s := range sources {
		if err := m.add(s); err != nil {
			return at.Failf("%s: %w", s.name, err)
		}
	}
	if n := len(m.renamed); n > 0 {
		env.Report(rule.EventsRenamed.At(at, "documents use the id %.60q for different things, so the later got a suffix (%s renamed)", m.renamed[0], text.Count(n, "id")))
	}
	if n := len(m.dropped); n > 0 {
		env.Report(rule.EventsFieldsDropped.At(at, "track files give the document's %.60q different values, and the first was kept (%s dropped)", m.dropped[0], text.Count(n, "value")))
	}
	return nil
}

func idsOf(doc *simplescheme.Document) []string {
	var ids []string
	for _, o := range doc.Objects {
		ids = append(ids, o.ID)
	}
	for _, r := range doc.Resources {
		ids = append(ids, r.ID)
	}
	return ids
}

func (m *merger) add(s *source) error {
	before := len(m.renamed)
	names, err := m.names(s.doc)
	if err != nil {
		return err
	}
	rewrite := names.Rewrite
	if len(m.renamed) == before {
		rewrite = func(fields simplescheme.Fields) simplescheme.Fields { return fields }
	}
	s.rewrite = rewrite
	for _, o := range s.doc.Objects {
		o = simplescheme.Object{ID: names[o.ID], Fields: rewrite(o.Fields)}
		if _, shared := m.objects[o.ID]; !shared {
			m.objects[o.ID], m.doc.Objects = o.Fields, append(m.doc.Objects, o)
		}
	}
	for _, r := range s.doc.Resources {
		if r.ID = names[r.ID]; m.resources[r.ID] == nil {
			m.resources[r.ID], m.doc.Resources = &ancillary{Resource: r}, append(m.doc.Resources, r)
		}
	}
	for _, e := range s.events {
		e.Fields = rewrite(e.Fields)
	}
	m.addFields(rewrite(s.doc.Fields))
	return nil
}

// names decides what the ids of a source become. Equal things keep their id and
// are shared.
func (m *merger) names(doc *simplescheme.Document) (References, error) {
	names, before := References{}, len(m.renamed)
	for _, id := range idsOf(doc) {
		names[id] = id
	}
	for _, r := range doc.Resources {
		if earlier := m.resources[r.ID]; earlier != nil {
			if same, err := earlier.equal(&ancillary{Resource: r}); err != nil {
				return nil, fmt.Errorf("ancillary resource %.60q: %w", r.ID, err)
			} else if !same {
				m.rename(names, r.ID)
			}
		}
	}
	for _, o := range doc.Objects {
		if earlier, ok := m.objects[o.ID]; ok && !reflect.DeepEqual(earlier, o.Fields) {
			m.rename(names, o.ID)
		}
	}
	// An object that reads the same may refer, through others, to one that does not.
	for _, o := range doc.Objects {
		if _, ok := m.objects[o.ID]; ok && len(m.renamed) > before && names.In(o.Fields) {
			m.rename(names, o.ID)
		}
	}
	return names, nil
}

func (m *merger) rename(names References, id string) {
	if names[id] == id {
		names[id], m.suffix[id] = numbered(id, max(m.suffix[id], 1)+1, func(id string) bool { return m.taken[id] })
		m.renamed = append(m.renamed, id)
	}
}

// addFields takes the extensions whose names no earlier source had.
func (m *merger) addFields(fields simplescheme.Fields) {
	own := map[[2]string]simplescheme.Fields{}
	for _, f := range fields {
		key := [2]string{f.Namespace, f.Name}
		if own[key] = append(own[key], f); m.fields[key] == nil {
			m.doc.Fields = append(m.doc.Fields, f)
		}
	}
	for _, f := range fields {
		key := [2]string{f.Namespace, f.Name}
		if m.fields[key] == nil {
			m.fields[key] = own[key]
		} else if own[key] != nil && !reflect.DeepEqual(m.fields[key], own[key]) {
			m.dropped = append(m.dropped, f.Name)
		}
		own[key] = nil
	}
}

func (a *ancillary) equal(b *ancillary) (bool, error) {
	if a.Size != b.Size || a.MIMEType != b.MIMEType {
		return false, nil
	}
	err := cmp.Or(a.hash(), b.hash())
	return slices.Equal(a.digest, b.digest), err
}

func (a *ancillary) hash() error {
	if a.digest != nil {
		return nil
	}
	r, err := a.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	h := sha256.New()
	_, err = io.Copy(h, r)
	a.digest = h.Sum(nil)
	return err
}
