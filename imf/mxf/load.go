package mxf

import (
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"strconv"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf/klv"
)

// The dictionary has three kinds of line, and comments that start with "#":
//
//	type SYMBOL KEY FORM ARGUMENTS...
//	class|abstract SYMBOL KEY [PARENT]
//	<tab>SYMBOL KEY TYPE [tag=HEX] [required] [unique] [alias=NAME] [space=PATH]
//
// The last is a property of the class above it. A KEY leaves out the zeros at
// its end, and the start that all keys of its kind share; "-" is no key.
//
//go:embed dictionary/*.txt
var dictionaryFiles embed.FS

const (
	typeKeyStart     = "060e2b3401040101"
	classKeyStart    = "060e2b3402530101"
	propertyKeyStart = "060e2b34010101"
)

type dictionary struct {
	classes      map[string]*Class
	classKeys    map[UL]*Class
	properties   map[string]*Property
	propertyKeys map[UL]*Property
	tags         map[uint16]*Property
	types        map[string]*Type
	typeKeys     map[UL]*Type
}

// standard returns the dictionary. Loading panics on a slip in the files, which
// are part of the program and which any test of this package loads.
var standard = sync.OnceValue(func() *dictionary {
	d := &dictionary{
		classes:      map[string]*Class{},
		classKeys:    map[UL]*Class{},
		properties:   map[string]*Property{},
		propertyKeys: map[UL]*Property{},
		tags:         map[uint16]*Property{},
		types:        map[string]*Type{},
		typeKeys:     map[UL]*Type{},
	}
	symbols, lines := readDictionaryFiles()
	l := loader{dictionary: d, lines: lines}
	for _, symbol := range symbols {
		head := lines[symbol][0]
		if head[0] == "type" {
			l.typ(symbol)
		} else {
			l.class(symbol)
		}
	}
	return d
})

// readDictionaryFiles returns the symbols of the classes and types in their
// order, and the lines of each, split into words.
func readDictionaryFiles() (symbols []string, lines map[string][][]string) {
	lines = map[string][][]string{}
	for _, name := range must(fs.Glob(dictionaryFiles, "dictionary/*.txt")) {
		content := must(dictionaryFiles.ReadFile(name))
		for line := range strings.Lines(string(content)) {
			words := strings.Fields(line)
			if len(words) == 0 || line[0] == '#' {
				continue
			}
			if line[0] != '\t' {
				symbols = append(symbols, words[1])
			}
			current := symbols[len(symbols)-1]
			lines[current] = append(lines[current], words)
		}
	}
	return symbols, lines
}

// A loader builds each definition when it is first needed, so that the files
// can be in any order.
type loader struct {
	*dictionary
	lines map[string][][]string // of each class and type, split into words
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func fullKey(start, short string) UL {
	digits := start + strings.ReplaceAll(short, ".", "")
	return klv.MustParseUL(digits + strings.Repeat("0", 32-len(digits)))
}

func (l loader) class(symbol string) *Class {
	if c := l.classes[symbol]; c != nil {
		return c
	}
	head := l.lines[symbol][0]
	properties := l.lines[symbol][1:]
	c := &Class{
		Symbol:    symbol,
		Namespace: classSpace,
		Key:       fullKey(classKeyStart, head[2]),
		byName:    map[string]*Property{},
	}
	if len(head) > 3 {
		c.Parent = l.class(head[3])
		c.byName = maps.Clone(c.Parent.byName)
	}
	for _, words := range properties {
		l.property(c, words)
	}
	l.classes[symbol] = c
	l.classKeys[classID(c.Key)] = c
	return c
}

func (l loader) property(c *Class, words []string) {
	p := &Property{
		Symbol:    words[0],
		Namespace: propertySpace,
		Key:       fullKey(propertyKeyStart, words[1]),
		Type:      l.typ(words[2]),
	}
	for _, option := range words[3:] {
		name, value, _ := strings.Cut(option, "=")
		switch name {
		case "tag":
			p.tag = uint16(must(strconv.ParseUint(value, 16, 16)))
		case "required":
			p.required = true
		case "unique":
			p.unique = true
		case "alias":
			c.byName[value] = p
		case "space":
			p.Namespace += value
		default:
			panic(fmt.Sprintf("mxf: %s has the option %q", p.Symbol, option))
		}
	}
	c.Properties = append(c.Properties, p)
	c.byName[p.Symbol] = p
	if l.properties[p.Symbol] == nil { // a few belong to several classes
		l.properties[p.Symbol] = p
		l.propertyKeys[versionless(p.Key)] = p
		if p.tag != 0 {
			l.tags[p.tag] = p
		}
	}
}

func (l loader) typ(symbol string) *Type {
	if t := l.types[symbol]; t != nil {
		return t
	}
	words := l.lines[symbol][0]
	t := l.form(words[3], words[4:])
	t.Symbol = symbol
	t.key = UL{} // a renamed type does not inherit the key
	l.types[symbol] = &t
	if words[2] != "-" {
		t.key = fullKey(typeKeyStart, words[2])
		l.typeKeys[versionless(t.key)] = &t
	}
	return &t
}

func (l loader) form(form string, args []string) Type {
	switch form {
	case "is":
		return *l.typ(args[0])
	case "int", "uint":
		return Type{Kind: KindInteger, Size: must(strconv.Atoi(args[0])), signed: form == "int"}
	case "string":
		return Type{Kind: KindString, unit: must(strconv.Atoi(args[0]))}
	case "list":
		return Type{Kind: KindArray, Elem: l.typ(args[0])}
	case "array":
		elem := l.typ(args[0])
		return Type{Kind: KindArray, Elem: elem, Size: elem.Size * must(strconv.Atoi(args[1]))}
	case "weak":
		return Type{Kind: KindWeak, Elem: l.typ(args[0]), Size: 16}
	case "enum":
		t := *l.typ(args[0])
		t.Kind = KindEnum
		for _, arg := range args[1:] {
			name, value, _ := strings.Cut(arg, ":")
			t.Members = append(t.Members, Member{Name: name, Value: must(strconv.ParseInt(value, 10, 64))})
		}
		return t
	case "record":
		return l.record(args)
	}
	t, ok := fixedForms[form]
	if !ok {
		panic(fmt.Sprintf("mxf: no type has the form %q", form))
	}
	return t
}

// fixedForms are the forms that take no arguments.
var fixedForms = map[string]Type{
	"bytes":     *bytesType,
	"boolean":   *boolType,
	"uuid":      *uuidType,
	"auid":      *auidType,
	"umid":      *umidType,
	"strong":    *strongType,
	"utf8":      {Kind: KindString, unit: 1, utf8: true},
	"rational":  {Kind: KindRational, Size: 8},
	"timestamp": {Kind: KindTimestamp, Size: 8},
	"version":   {Kind: KindVersion, Size: 2},
	"indirect":  {Kind: KindIndirect},
}

func (l loader) record(args []string) Type {
	t := Type{Kind: KindRecord}
	for _, arg := range args {
		if size, ok := strings.CutPrefix(arg, "short="); ok {
			t.short = must(strconv.Atoi(size))
			continue
		}
		name, symbol, _ := strings.Cut(arg, ":")
		m := Member{Name: name, Type: l.typ(symbol)}
		t.Members = append(t.Members, m)
		t.Size += m.Type.Size
	}
	return t
}
