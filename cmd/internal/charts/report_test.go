package charts

import (
	"strings"
	"testing"

	"github.com/beadref/beadref/model"
	"github.com/beadref/beadref/validate"
)

func TestEachEstimatorHasAFigureOfItsOwn(t *testing.T) {
	options := validate.Options{System: model.Spec{N: "1", Tau: "4"}, Quantity: model.ET}
	figures := report(t, "P,Eprim,Evir\n4,0.46(1),0.47(1)\n8,0.50(1),0.51(1)\n", options)
	if len(figures) != 2 || !strings.HasPrefix(string(figures[1].Title), "Evir: ") || figures[1].Panels[0].Curves[1].Points[0].Y != 0.47 {
		t.Errorf("%d figures, of which the last is %q", len(figures), figures[len(figures)-1].Title)
	}
	if figures := report(t, "N_4,N_8\n0.46(1),0.50(1)\n", options); len(figures) != 1 {
		t.Errorf("the columns of a wide table make %d figures", len(figures))
	}
}
