package validate

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A Schema is a compiled JSON Schema.
type Schema struct {
	compiled *jsonschema.Schema
}

// OpenSchema reads a JSON Schema, of draft 4 to 2020-12, from a file. It may
// refer to other files by relative paths, whatever its $id. Nothing is loaded from
// a network. Patterns have the syntax of package regexp.
func OpenSchema(path string) (*Schema, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return compileSchema(abs, path, func(path string) (*source.File, error) {
		path = filepath.FromSlash(path)
		if len(path) > 1 && filepath.VolumeName(path[1:]) != "" {
			path = path[1:] // the URL of a Windows path has a slash before the drive
		}
		return source.Open(path)
	})
}

// OpenSchemaFS is like [OpenSchema] for a name within fsys.
func OpenSchemaFS(fsys fs.FS, name string) (*Schema, error) {
	dir := source.FolderOf(fsys)
	return compileSchema(name, dir.Label(name), func(path string) (*source.File, error) {
		name := strings.TrimPrefix(path, "/")
		return source.OpenFS(dir, name, dir.Label(name))
	})
}

func compileSchema(path, label string, open schemaOpener) (_ *Schema, err error) {
	defer recoverAsError(&err, imf.Place{File: label})
	compiler := jsonschema.NewCompiler()
	compiler.LoadURL = open.load
	root := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	compiled, err := compiler.Compile(root.String())
	if e, ok := errors.AsType[*imf.Error](err); ok {
		return nil, e
	} else if err != nil {
		return nil, imf.Place{File: label}.Failf("this is not a usable JSON Schema: %w", err)
	}
	return &Schema{compiled}, nil
}

// recoverAsError turns a panic into an error. The JSON Schema library panics on some
// odd schemas.
func recoverAsError(err *error, at imf.Place) {
	if cause := recover(); cause != nil {
		*err = at.Failf("the JSON Schema cannot be applied: %v", cause).Advise("simplify the schema")
	}
}

func (s *Schema) validate(value any, at imf.Place) (err error) {
	defer recoverAsError(&err, at)
	if err := s.compiled.Validate(value); err != nil {
		return fmt.Errorf("the schema cannot be applied: %w", err)
	}
	return nil
}

// readJSON returns src as UTF-8 if it is well-formed and within our limits.
func readJSON(src imf.Source) ([]byte, error) {
	data, _, err := text.ReadAll(src, imf.Env{})
	if err != nil {
		return nil, err
	}
	content := bytes.TrimSpace(data)
	if len(content) == 0 || content[0] == '<' {
		return nil, imf.Place{File: src.Name}.Failf("this is not JSON, which a JSON Schema needs").
			Advise("convert it with %s json", imf.OptionTo)
	}
	return data, eachToken(src, func(int, *jsonscan.Decoder) {})
}

// eachToken calls visit after each token, with the number of its top-level value.
func eachToken(src imf.Source, visit func(value int, d *jsonscan.Decoder)) error {
	d, _, err := jsonscan.Open(src, imf.Env{})
	if err != nil {
		return err
	}
	value := 0
	for {
		_, err := d.ReadToken()
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		visit(value, d)
		if d.StackDepth() == 0 {
			value++
		}
	}
}

// A jsonPlace is a JSON Pointer into one of a file's top-level values.
type jsonPlace struct {
	value   int
	pointer string
}

func (p jsonPlace) compare(o jsonPlace) int {
	return cmp.Or(cmp.Compare(p.value, o.value), cmp.Compare(p.pointer, o.pointer))
}

// checkSchema checks each top-level value of src against the user's schema, if any.
func (c *checker) checkSchema(src imf.Source) error {
	if c.opt.Schema == nil {
		return nil
	}
	src = source.WithContext(c.ctx, src)
	data, err := readJSON(src)
	if err != nil {
		return err
	}
	faults := map[jsonPlace][]string{}
	numbers := newStandIns()
	dec := json.NewDecoder(bytes.NewReader(data))
	dec.UseNumber()
	for value := 0; dec.More() && c.ctx.Err() == nil; value++ {
		var v any
		if err := dec.Decode(&v); err != nil {
			return err
		}
		v, err := numbers.apply(v)
		if err != nil {
			return err
		}
		err = c.opt.Schema.validate(v, imf.Place{File: src.Name})
		if e, ok := errors.AsType[*jsonschema.ValidationError](err); ok {
			gatherFaults(faults, value, e)
		} else if err != nil {
			return err
		}
	}
	if len(faults) == 0 {
		return nil
	}
	return c.reportFaults(src, faults, numbers)
}

// reportFaults reads src again, to give each fault its line and the order of the file.
func (c *checker) reportFaults(src imf.Source, faults map[jsonPlace][]string, numbers *standIns) error {
	report := func(s jsonPlace, at imf.Place) {
		slices.Sort(faults[s])
		for _, message := range faults[s] {
			c.env.Report(rule.InputSchema.At(at, "at %q: %s", s.pointer, numbers.restore(message)))
		}
		delete(faults, s)
	}
	err := eachToken(src, func(value int, d *jsonscan.Decoder) {
		s := jsonPlace{value, string(d.StackPointer())}
		if faults[s] != nil {
			report(s, d.Place())
		}
	})
	// Any fault whose pointer was not met has no line.
	for _, s := range slices.SortedFunc(maps.Keys(faults), jsonPlace.compare) {
		report(s, imf.Place{File: src.Name})
	}
	return err
}

// gatherFaults adds the innermost causes of e to faults. They are in the top-level
// value with that number.
func gatherFaults(faults map[jsonPlace][]string, value int, e *jsonschema.ValidationError) {
	for _, cause := range e.Causes {
		gatherFaults(faults, value, cause)
	}
	if len(e.Causes) == 0 {
		pointer, _ := url.PathUnescape(e.InstanceLocation)
		s := jsonPlace{value, pointer}
		faults[s] = append(faults[s], e.Message)
	}
}
