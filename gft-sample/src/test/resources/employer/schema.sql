create table source_company (
    cnpj_no_vd char(12) primary key,
    admitted   int not null,
    layoff     int not null
);

create table target_company (
    cnpj_vd          char(14) primary key,
    employee_balance int not null
);
