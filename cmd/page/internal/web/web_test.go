package web

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"html"
	"io"
	"regexp"
	"strings"
	"testing"
)

func TestThePolicyAllowsWhatIsInThePageAndNoHost(t *testing.T) {
	var page strings.Builder
	if err := Write(&page, Parts{Program: []byte("program"), Runtime: "// runtime\n"}); err != nil {
		t.Fatal(err)
	}
	find := func(pattern string) string { return regexp.MustCompile(pattern).FindStringSubmatch(page.String())[1] }
	policy := html.UnescapeString(find(`Content-Security-Policy" content="([^"]*)"`))
	for _, element := range []string{"script", "style"} {
		sum := sha256.Sum256([]byte(find(`(?s)<` + element + `>(.*?)</` + element + `>`)))
		if !strings.Contains(policy, element+"-src 'sha256-"+base64.StdEncoding.EncodeToString(sum[:])+"'") {
			t.Errorf("%s does not allow the %s", policy, element)
		}
	}
	if !regexp.MustCompile(`^default-src 'none'(; [a-z-]+( ('none'|'wasm-unsafe-eval'|'sha256-[^']*'|blob:|data:))+)+$`).MatchString(policy) {
		t.Errorf("%s allows too much", policy)
	}
	ids := map[string]bool{}
	for _, id := range regexp.MustCompile(` id="[^"]*"`).FindAllString(page.String(), -1) {
		if ids[id] {
			t.Errorf("two elements have%s", id)
		}
		ids[id] = true
	}
}

func TestAPageThatWouldBeWrongIsRefused(t *testing.T) {
	incompressible := make([]byte, MaxBytes*3/4)
	rand.Read(incompressible)
	for want, parts := range map[string]Parts{"may have": {Program: incompressible}, "would end": {Runtime: "</SCRIPT>"}} {
		if err := Write(io.Discard, parts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
