package validate

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A schemaOpener opens the file at the path of a file URL.
type schemaOpener func(path string) (*source.File, error)

// load gives the compiler a schema file, once it is known to be safe to compile.
func (open schemaOpener) load(ref string) (io.ReadCloser, error) {
	u, err := url.Parse(ref)
	if err != nil || !isLocal(u) {
		return nil, imf.Failf("the schema refers to %.200q, and schemas are never fetched", ref).
			Advise("save it beside this one and refer to it by its file name")
	}
	value, name, err := open.decode(u.Path)
	if err != nil {
		return nil, err
	}
	file := schemaFile{open, u}
	if err := file.prepare(value, false); err != nil {
		return nil, inFile(name, err)
	}
	data, err := json.Marshal(value)
	return io.NopCloser(bytes.NewReader(data)), err
}

// isLocal is false for a URL of the network, or of a share on it.
func isLocal(u *url.URL) bool {
	return u.Scheme == "file" && u.Host == "" && !strings.HasPrefix(strings.ReplaceAll(u.Path, `\`, "/"), "//")
}

func inFile(name string, err error) error {
	e := imf.Explain(err)
	e.Place.File = name
	return e
}

// decode returns the one value of a file, and the file's name for messages.
func (open schemaOpener) decode(path string) (value any, name string, err error) {
	f, err := open(path)
	if err != nil {
		return nil, "", err
	}
	defer f.Close()
	data, err := readJSON(f.Source)
	if err != nil {
		return nil, "", err
	}
	dec := json.NewDecoder(bytes.NewReader(data))
	dec.UseNumber()
	err = dec.Decode(&value)
	if err == nil && dec.More() {
		err = errors.New("the file holds more than one JSON value")
	}
	return value, f.Name, err
}

// A schemaFile is one of the files of a schema.
type schemaFile struct {
	open schemaOpener
	url  *url.URL
}

// prepare checks the numbers and patterns within a value, and points references at
// files. The value is a schema, or else data such as that of "const".
func (f schemaFile) prepare(value any, isData bool) error {
	switch value := value.(type) {
	case json.Number:
		return checkSchemaNumber(value)
	case []any:
		for _, item := range value {
			if err := f.prepare(item, isData); err != nil {
				return err
			}
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			if err := f.prepareMember(value, key, isData); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f schemaFile) prepareMember(object map[string]any, key string, isData bool) error {
	member := object[key]
	text, isText := member.(string)
	holdsData := key == "const" || key == "enum" || key == "default" || key == "examples"
	switch {
	case isData || holdsData:
		return f.prepare(member, true)
	case key == "$ref" && isText:
		object[key] = f.locate(text)
	case key == "pattern" && isText:
		return checkPattern(text)
	case key == "properties", key == "patternProperties", key == "definitions", key == "$defs":
		return f.prepareNamed(member, key == "patternProperties")
	}
	return f.prepare(member, false)
}

// prepareNamed prepares schemas whose keys are names or patterns, not keywords.
func (f schemaFile) prepareNamed(value any, byPattern bool) error {
	schemas, _ := value.(map[string]any)
	for _, name := range slices.Sorted(maps.Keys(schemas)) {
		err := f.prepare(schemas[name], false)
		if err == nil && byPattern {
			err = checkPattern(name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func checkPattern(pattern string) error {
	if _, err := regexp.Compile(pattern); err != nil {
		return imf.Failf("the pattern %.200q is not supported (%v)", pattern, err).
			Advise(`write it in RE2 syntax, which has no lookahead, lookbehind or backreferences; ` +
				`"not" can exclude a pattern`)
	}
	return nil
}

// locate returns the URL of the local file that a reference means, or else the
// reference. Left alone, a relative one would be resolved against the schema's $id,
// which is usually on the network.
func (f schemaFile) locate(ref string) string {
	u, err := url.Parse(ref)
	if err != nil || u.Path == "" || u.Scheme == "file" {
		return ref
	}
	relative := &url.URL{Path: u.Path, Fragment: u.Fragment}
	isRelative := u.Scheme == "" && u.Host == ""
	if !isRelative {
		relative.Path = path.Base(u.Path)
	}
	beside := f.url.ResolveReference(relative)
	switch {
	case !isLocal(beside):
		return ref
	case isRelative && f.open.exists(beside.Path), f.open.hasID(beside.Path, ref):
		return beside.String()
	}
	return ref
}

func (open schemaOpener) exists(path string) bool {
	f, err := open(path)
	if err == nil {
		f.Close()
	}
	return err == nil
}

// hasID reports whether a file is the schema that an absolute reference names.
func (open schemaOpener) hasID(path, ref string) bool {
	value, _, _ := open.decode(path)
	schema, _ := value.(map[string]any)
	address, _, _ := strings.Cut(ref, "#")
	for _, keyword := range []string{"$id", "id"} {
		id, _ := schema[keyword].(string)
		if strings.TrimSuffix(id, "#") == address {
			return true
		}
	}
	return false
}
