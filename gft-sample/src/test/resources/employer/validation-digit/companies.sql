insert into source_company (cnpj_no_vd, admitted, layoff) values ('863832180001', 2, 0), ('364657490001', 0, 1);
