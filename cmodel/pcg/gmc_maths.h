/* exp, log and sqrt from + - * / alone, because libm's last bits differ between versions and processors. */
#ifndef CMODEL_PCG_GMC_MATHS_H
#define CMODEL_PCG_GMC_MATHS_H

/* Each is good to 1e-12. exp holds its argument within +-700, and the others need a positive, normal one. */
double pcg_exp(double x);
double pcg_log(double x);
double pcg_sqrt(double x);

#endif
