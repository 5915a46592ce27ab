package cpl

import (
	"encoding/base64"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// A trackPlan is a Timed Events track that is yet to be written.
type trackPlan struct {
	id        imf.ID
	name      string
	element   Element
	rate      imf.Rate
	resources [][]plannedResource // for each Segment
	reason    string              // why a Generic sequence had to be chosen
}

// A plannedResource is a Resource that is yet to be written.
type plannedResource struct {
	file                   *plannedFile
	entry, length, repeats int64
}

// playsSameAs reports whether two Resources differ in their repeats at most.
func (u plannedResource) playsSameAs(other plannedResource) bool {
	return u.file == other.file && u.entry == other.entry && u.length == other.length
}

// A plannedFile is what the Resources of a plan say of one track file.
type plannedFile struct {
	id        imf.ID
	hash      []byte
	algorithm string
	duration  int64
	regXML    *etree.Element
}

// writeTrack writes a plan. It replaces any track of the same id, which must be in
// e.released.
func (e *edit) writeTrack(t *trackPlan) {
	old := make([]*etree.Element, len(e.p.Segments))
	if i, exists := e.tree.trackIndex[t.id]; exists {
		for _, q := range e.tree.sequences[i] {
			if old[q.segment] != nil {
				e.xml.Remove(q.el)
				continue
			}
			old[q.segment] = q.el
		}
	}
	for i, s := range e.tree.segments {
		el := e.newSequence(t, t.resources[i], s.list)
		if old[i] != nil {
			e.xml.Replace(old[i], el)
		} else {
			e.xml.Append(s.list, el)
		}
	}
}

// newSequence makes the Sequence for one Segment. It declares its own namespaces, so that
// removing it leaves nothing behind. The parent's prefix serves for the CPL's namespace.
func (e *edit) newSequence(t *trackPlan, resources []plannedResource, parent *etree.Element) *etree.Element {
	cpl := parent.Space
	own := unusedPrefix("tes", parent)
	xsi := unusedPrefix("xsi", parent)
	list := element(cpl, "ResourceList")
	el := element(own, t.element.Name,
		leaf(cpl, "Id", e.newID().String()),
		leaf(cpl, "TrackId", t.id.String()),
		list)
	xmldoc.Declare(el, parent, own, t.element.Namespace)
	xmldoc.Declare(el, parent, xsi, namespaceXSI)
	resourceType := element(cpl, typeTrackFile).FullTag()
	for _, u := range resources {
		resource := e.newResource(cpl, t, u)
		resource.CreateAttr(xsi+":type", resourceType)
		list.AddChild(resource)
	}
	return el
}

// unusedPrefix returns a prefix that is not that of parent.
func unusedPrefix(prefix string, parent *etree.Element) string {
	if prefix == parent.Space {
		return prefix + "1"
	}
	return prefix
}

func (e *edit) newResource(cpl string, t *trackPlan, u plannedResource) *etree.Element {
	el := element(cpl, "Resource", leaf(cpl, "Id", e.newID().String()))
	if t.name != "" {
		el.AddChild(leaf(cpl, "Annotation", t.name))
	}
	el.AddChild(leaf(cpl, "EditRate", t.rate.Spaced()))
	el.AddChild(numberLeaf(cpl, "IntrinsicDuration", u.file.duration))
	el.AddChild(numberLeaf(cpl, "EntryPoint", u.entry))
	el.AddChild(numberLeaf(cpl, "SourceDuration", u.length))
	if u.repeats > 1 {
		el.AddChild(numberLeaf(cpl, "RepeatCount", u.repeats))
	}
	el.AddChild(leaf(cpl, "SourceEncoding", e.describe(u.file).String()))
	el.AddChild(leaf(cpl, "TrackFileId", u.file.id.String()))
	if len(u.file.hash) == 0 {
		return el
	}
	// A 2013 CPL cannot name an algorithm, and means SHA-1.
	if e.p.Namespace == namespace2013 && u.file.algorithm != algorithmSHA1 {
		return el
	}
	el.AddChild(leaf(cpl, "Hash", base64.StdEncoding.EncodeToString(u.file.hash)))
	if e.p.Namespace != namespace2013 {
		algorithm := element(cpl, "HashAlgorithm")
		algorithm.CreateAttr("Algorithm", u.file.algorithm)
		el.AddChild(algorithm)
	}
	return el
}

// describe returns the SourceEncoding of a file, and adds its descriptor unless
// the CPL has it.
func (e *edit) describe(f *plannedFile) imf.ID {
	if id, ok := e.sourceEncodings()[f.id]; ok {
		return id
	}
	id := e.newID()
	cpl := e.descriptors.scope.Space
	regXML := xmldoc.Import(f.regXML, e.descriptors.scope)
	e.descriptors.add(element(cpl, "EssenceDescriptor", leaf(cpl, "Id", id.String()), regXML))
	e.sourceEncodings()[f.id] = id
	return id
}

// sourceEncodings maps each Timed Events file to the descriptor that it will have. The
// files of a released track are left out, so they get fresh descriptors, which corrects
// any that were wrong.
func (e *edit) sourceEncodings() map[imf.ID]imf.ID {
	if e.encodingByFile == nil {
		e.encodingByFile = map[imf.ID]imf.ID{}
		for _, t := range e.p.tracksOf(Events) {
			for _, r := range t.Resources {
				if r.Descriptor != nil && !e.released[t.ID] {
					e.encodingByFile[r.TrackFileID] = r.SourceEncoding
				}
			}
		}
	}
	return e.encodingByFile
}

// noteExistingFaults warns of what was already wrong with the CPL that gets new tracks.
func (e *edit) noteExistingFaults() {
	at := e.tree.file()
	if e.p.Namespace == namespace2013 {
		e.note(rule.CPLOldNamespace, at,
			"the CPL is of the 2013 namespace, and Timed Events may be expected only in the 2016 one")
	}
	older := e.p.tracksWhere(func(t *Track) bool { return t.Kind != Markers && !e.released[t.ID] })
	if e.descriptors.el == nil && len(older) > 0 {
		e.note(rule.CPLOlderTracks, at,
			"the CPL had no EssenceDescriptorList; the new one does not describe the older tracks: %s",
			listTracks(older))
	}
	var uneven []segment
	for _, s := range e.tree.segments {
		for _, q := range s.sequences {
			if q.duration.Cmp(s.main.duration) != 0 && !e.released[q.track] {
				uneven = append(uneven, s)
				break
			}
		}
	}
	if len(uneven) > 0 {
		e.note(rule.CPLUnevenSegments, e.tree.doc.Place(uneven[0].el),
			"the Sequences differ in length in %d of %d Segments; the new track is as long as %.60s",
			len(uneven), len(e.p.Segments), uneven[0].main.element.Name)
	}
}
