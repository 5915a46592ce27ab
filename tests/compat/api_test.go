// Package compat holds the two promises of a release: programs written against
// it keep building, and files written by it keep opening.
package compat

import (
	"fmt"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/validate"
)

const module = "github.com/imf-tev/imf-tev/"

func TestAPI(t *testing.T) {
	if testing.Short() {
		t.Skip("the API is the same for every build")
	}
	testkit.Tool(t, "go")
	config := &packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: testkit.Repo()}
	all, err := packages.Load(config, "./...")
	if err != nil || packages.PrintErrors(all) > 0 {
		t.Fatal("cannot load the packages: ", err)
	}
	var lines []string
	for _, p := range all {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if o := p.Types.Scope().Lookup(name); o.Exported() {
				lines = append(lines, describe(o)...)
			}
		}
	}
	for _, line := range lines {
		if strings.Contains(line, "internal/") {
			t.Errorf("an internal type is in the API: %s", line)
		}
	}
	testkit.Frozen(t, "testdata/api.txt", lines)
}

// describe gives a line for an object, and one for each field and method.
func describe(o types.Object) []string {
	name := strings.TrimPrefix(o.Pkg().Path(), module) + "." + o.Name()
	switch o := o.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, spell(o.Type()), o.Val().ExactString())}
	case *types.Var:
		return []string{name + " var " + spell(o.Type())}
	case *types.Func:
		return []string{name + " " + spell(o.Type())}
	}
	lines := []string{name + " type " + spell(o.Type().Underlying())}
	if s, ok := o.Type().Underlying().(*types.Struct); ok {
		lines = append(fields(name, s), name+" type struct")
	}
	for m := range types.NewMethodSet(types.NewPointer(o.Type())).Methods() {
		if m.Obj().Exported() {
			lines = append(lines, name+"."+m.Obj().Name()+" "+spell(m.Type()))
		}
	}
	return lines
}

func fields(name string, s *types.Struct) (lines []string) {
	for i := range s.NumFields() {
		f := s.Field(i)
		if f.Exported() {
			line := fmt.Sprintf("%s.%s field %s %s", name, f.Name(), spell(f.Type()), jsonTag(s.Tag(i)))
			lines = append(lines, strings.TrimSpace(line))
		} else if inner, ok := f.Type().Underlying().(*types.Struct); ok && f.Embedded() {
			lines = append(lines, fields(name, inner)...)
		}
	}
	return lines
}

func jsonTag(tag string) string {
	if strings.HasPrefix(tag, "json:") {
		return tag
	}
	return ""
}

// spell leaves out the names of parameters, which callers do not depend on.
func spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		unnamed := func(list *types.Tuple) *types.Tuple {
			var vars []*types.Var
			for v := range list.Variables() {
				vars = append(vars, types.NewParam(0, nil, "", v.Type()))
			}
			return types.NewTuple(vars...)
		}
		t = types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())
	}
	return types.TypeString(t, func(p *types.Package) string { return strings.TrimPrefix(p.Path(), module) })
}

func TestNames(t *testing.T) {
	var lines []string
	for _, r := range validate.Rules() {
		lines = append(lines, "code "+r.Code)
	}
	for _, name := range validate.Profiles() {
		lines = append(lines, "profile "+name)
	}
	for _, f := range format.All() {
		if f.CanRead() {
			lines = append(lines, "read "+f.Name)
		}
		if f.CanWrite() {
			lines = append(lines, "write "+f.Name)
		}
	}
	testkit.Frozen(t, "testdata/names.txt", lines)
}
