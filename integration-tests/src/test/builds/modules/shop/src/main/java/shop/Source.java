package shop;

public interface Source {}
