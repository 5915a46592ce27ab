package main

import (
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestEveryOptionHasAFlag(t *testing.T) {
	flags := ""
	for _, cmd := range newApp(t.Context(), nil, io.Discard, io.Discard).root().Commands() {
		flags += strings.ReplaceAll(cmd.Flags().FlagUsages(), "-o, --output", "-o")
	}
	declared, err := os.ReadFile(testkit.Repo("imf", "option.go"))
	if err != nil {
		t.Fatal(err)
	}
	options := regexp.MustCompile(`Option = "(\w+)"`).FindAllSubmatch(declared, -1)
	if len(options) == 0 {
		t.Fatal("no options were found")
	}
	for _, m := range options {
		flag := flagOf(imf.Option(m[1]))
		if !regexp.MustCompile(` ` + flag + `\s`).MatchString(flags) {
			t.Errorf("the option %s becomes %s, which no command has", m[1], flag)
		}
	}
}

func TestTheLibraryNamesNoFlag(t *testing.T) {
	flagInText := regexp.MustCompile("[\"`](.*[ (`])?(--[a-z]{2}|-o [A-Z]).*")
	repo := os.DirFS(testkit.Repo())
	err := fs.WalkDir(repo, ".", func(name string, entry fs.DirEntry, err error) error {
		isOutsideLibrary := name == "cmd" || name == "tests" || name == "samples" || strings.HasSuffix(name, "test")
		switch {
		case err != nil:
			return err
		case entry.IsDir() && isOutsideLibrary:
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		code, err := fs.ReadFile(repo, name)
		if found := flagInText.Find(code); found != nil {
			t.Errorf("%s names a flag; pass an imf.Option instead: %s", name, found)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
