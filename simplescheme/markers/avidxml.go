package markers

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// avidPrefix begins the name of each attribute of a marker.
const avidPrefix = "_ATN_CRM_"

// avidUsed is the attributes that become a marker's own fields, or that only
// Media Composer has a use for.
var avidUsed = []string{
	"TC", "LENGTH", "MARKNAME", "COM", "COLOR", "COLOR_EXTENDED", "USER", "TRK",
	"ID", "LONG_CREATE_DATE", "LONG_MOD_DATE",
}

var avidUnescape = strings.NewReplacer("//", "/", "/13/10", "\n", "/13", "\n", "/10", "\n")

func isAvidXML(head string) bool { return hasRoot(head, "StreamItems") }

func readAvidXML(l *list) error {
	doc, err := xmldoc.Parse(l.src, l.env)
	if err != nil {
		return err
	}
	if doc.Root.Tag != "StreamItems" {
		return doc.Place(doc.Root).Failf("the root element %.40q is not Avid's StreamItems", doc.Root.Tag).
			Advise("export the markers from Media Composer as XML")
	}
	for _, class := range descendants(doc.Root, "AvClass") {
		attributes := avidAttributesOf(class)
		if len(attributes) == 0 {
			continue
		}
		line := doc.Place(class).Line
		m, err := l.avidXMLMark(attributes)
		if err != nil {
			return l.at(line, err)
		}
		m.line = line
		if err := l.add(m); err != nil {
			return err
		}
	}
	return nil
}

// avidAttributes are those of one marker, named without [avidPrefix].
type avidAttributes []Extra

func (all avidAttributes) get(name string) string {
	i := slices.IndexFunc(all, func(a Extra) bool { return a.Name == name })
	if i < 0 {
		return ""
	}
	return all[i].Value
}

func avidAttributesOf(class *etree.Element) avidAttributes {
	list := class.SelectElement("List")
	if list == nil {
		return nil
	}
	var all avidAttributes
	for _, entry := range list.SelectElements("ListElem") {
		var name, value string
		for _, property := range entry.SelectElements("AvProp") {
			switch property.SelectAttrValue("name", "") {
			case "OMFI:ATTB:Name":
				name = xmldoc.Value(property)
			case "OMFI:ATTB:StringAttribute", "OMFI:ATTB:IntAttribute":
				value = xmldoc.Value(property)
			}
		}
		if name, ok := strings.CutPrefix(name, avidPrefix); ok {
			all = append(all, Extra{name, value})
		}
	}
	// Media Composer escapes with a slash, which shows in its dates. Other
	// programs that write the format do not.
	if strings.Contains(all.get("DATE"), "//") {
		for i := range all {
			all[i].Value = strings.TrimSpace(avidUnescape.Replace(all[i].Value))
		}
	}
	return all
}

func (l *list) avidXMLMark(attributes avidAttributes) (m mark, err error) {
	m.Name, m.Comment = attributes.get("MARKNAME"), attributes.get("COM")
	if m.Name == "" {
		m.Name, m.Comment = m.Comment, ""
	}
	m.Colour = cmp.Or(attributes.get("COLOR_EXTENDED"), attributes.get("COLOR"))
	m.Extra = []Extra{{"User", attributes.get("USER")}, {"Track", attributes.get("TRK")}}
	for _, a := range attributes {
		if !slices.Contains(avidUsed, a.Name) {
			m.Extra = append(m.Extra, Extra{strings.ToLower(a.Name), a.Value})
		}
	}
	start := attributes.get("TC")
	if start == "" {
		return m, imf.Failf("the marker has no timecode").Advise("export the markers again")
	}
	if m.start, err = l.parse(start, inFrames); err != nil {
		return m, err
	}
	m.end, err = l.parse(cmp.Or(attributes.get("LENGTH"), "1"), inFrames)
	m.relative = true
	return m, err
}
