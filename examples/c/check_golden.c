/* Check a double against a golden table in CSV.
 *
 *   beadref golden export small-fermions -o small.csv
 *   cc check_golden.c -o check_golden -lm && ./check_golden small.csv
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Stands for your code: E_T of n fermions in one dimension, with pa. */
static double my_energy(int n, int beads, double tau) {
    double half_step = tau / beads / 2, w = 2 * beads * asinh(half_step), quanta = n * n / 2.0;
    for (int k = 1; k <= n; k++) quanta += k / expm1(k * w);
    return quanta / hypot(1, half_step);
}

/* No field holds a comma, so counting commas finds a column. */
static const char *field(const char *line, int column) {
    for (; line && column > 0; column--)
        if ((line = strchr(line, ','))) line++;
    return line;
}

int main(int argc, char **argv) {
    static char line[1 << 16];
    const char *wanted = "4,1,8,2,pa,fermi,"; /* n,d,beads,tau,propagator,statistics */
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!file || !fgets(line, sizeof line, file)) {
        fputs("usage: check_golden TABLE.csv\n", stderr);
        return 2;
    }
    int column = 0;
    while (field(line, column) && strncmp(field(line, column), "E_T,", 4)) column++;
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, wanted, strlen(wanted)) || !field(line, column)) continue;
        double exact = strtod(field(line, column), NULL), error = fabs(my_energy(4, 8, 2.0) / exact - 1);
        printf("E_T = %.15f, relative error %.1e\n", exact, error);
        return !(error < 1e-13);
    }
    fputs("the table has no E_T for the system\n", stderr);
    return 2;
}
