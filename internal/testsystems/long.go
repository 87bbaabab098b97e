package testsystems

import "testing"

// Long skips a test under -short. It marks the long runs of arithmetic, which take ten
// times longer under the race detector and show it nothing that other tests do not.
func Long(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long run of arithmetic")
	}
}
